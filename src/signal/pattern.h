/* The line-up sequences as lists of notes, for the generator and the detector alike. */
#pragma once

#include <glib.h>

#include "meter/alignment.h"

typedef enum {
    QP_PATTERN_THREE_LEVEL,
    QP_PATTERN_EBU_IDENT,
    QP_PATTERN_GLITS,
    QP_PATTERN_BLITS,
    QP_PATTERN_EBU_MULTICHANNEL,
} QpPatternKind;

/** A tone that begins and ends at a zero crossing. Its phase counts from the cycle's start. */
typedef struct {
    guint64 channels; /* a bit for each, from the lowest */
    double start_s, end_s;
    double hz;
    double step_db; /* from the alignment level */
} QpNote;

enum {
    QP_MAX_NOTES = 16
};

typedef struct {
    double cycle_s;
    unsigned n_notes;
    QpNote notes[QP_MAX_NOTES];
} QpPattern;

/**
 * The stereo idents take odd channels for left and even ones for right. The others have their
 * channels in the order of qp_roles_default(). Fails if the ident does not fit that many.
 */
gboolean qp_pattern_make(QpPattern *pattern, QpPatternKind kind, unsigned n_channels,
                         GError **error);
