/* Alignment levels (ITU-R BS.645): the one setting that moves every programme meter's scale. */
#pragma once

#include <glib.h>

#define QP_DEFAULT_ALIGNMENT_DBFS (-18.0)
#define QP_LOWEST_ALIGNMENT_DBFS (-60.0)

/* BS.645: the measurement and the permitted maximum signal, relative to the alignment signal. */
#define QP_MEASUREMENT_STEP_DB (-12.0)
#define QP_PERMITTED_MAX_STEP_DB 9.0

typedef struct {
    const char *id;        /* "ebu", "smpte" or "ard" */
    const char *name;      /* for gettext */
    double level_dbfs;     /* of the alignment signal */
    double full_scale_dbu; /* what 0 dBFS is at the port */
    double relative_dbr;   /* the relative level of that point */
} QpAlignmentPreset;

/** The first preset is the default. */
extern const QpAlignmentPreset qp_alignment_presets[];
extern const size_t qp_n_alignment_presets;

/** NULL if there is none of that id. Letter case does not matter. */
const QpAlignmentPreset *qp_alignment_find(const char *id);

/** Reads a preset's id or a level in dBFS. */
gboolean qp_parse_alignment(const char *text, double *level_dbfs, GError **error);
