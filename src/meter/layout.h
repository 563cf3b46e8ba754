/* What the Meters page shows: a row of units, and what the engine must compute for them. */
#pragma once

#include "meter/reader.h"

enum {
    QP_MAX_UNITS = 16,
    QP_LABEL_CHARS = 40,
    QP_MAX_LOUDNESS_CHANNELS = 8,
};

#define QP_LOWEST_TARGET_LUFS (-40.0)
#define QP_HIGHEST_TARGET_LUFS (-5.0)

typedef enum {
    QP_FACE_NEEDLE,
    QP_FACE_BARS,
    QP_FACE_GONIOMETER,
    QP_FACE_CORRELATION,
    QP_FACE_LOUDNESS,
    QP_N_FACES,
} QpFace;

typedef enum {
    QP_MATRIX_NONE,
    QP_MATRIX_M3,
    QP_MATRIX_M6,
    QP_N_MATRICES,
} QpMatrix;

typedef enum {
    QP_HOLD_OFF,
    QP_HOLD_TIMED,
    QP_HOLD_UNTIL_RESET,
    QP_N_HOLDS,
} QpHoldMode;

typedef struct {
    const char *id;
    const char *name; /* for gettext */
    unsigned fewest_channels;
    unsigned most_channels;
    gboolean has_type; /* the unit's type and matrix apply */
} QpFaceInfo;

extern const QpFaceInfo qp_faces[QP_N_FACES];

/** One instrument on the bridge. Channels count from 0. */
typedef struct {
    QpFace face;
    const QpMeterType *type;
    guint8 channels[QP_MAX_CHANNELS];
    unsigned n_channels;
    QpMatrix matrix;     /* shows M and S of its two channels */
    gboolean side_boost; /* 20 dB more on S */
    char label[4 * QP_LABEL_CHARS + 1];
} QpUnit;

typedef struct {
    QpUnit units[QP_MAX_UNITS];
    unsigned n_units;
    QpHoldMode hold;
    double target_lufs;
    gboolean wide_scale; /* EBU +18 rather than +9 */
    gboolean relative;   /* LU rather than LUFS */
} QpLayout;

/** Where a unit's readings lie in a snapshot. */
typedef struct {
    unsigned first_probe;
    unsigned n_probes;
    unsigned pair;
} QpPlace;

/** Reads "1-4, 7". Leaves the unit alone if that fails, or if its face cannot show so many. */
gboolean qp_unit_set_channels(QpUnit *unit, const char *text, GError **error);
char *qp_unit_channels_text(const QpUnit *unit);

/** Drops or adds channels to suit. */
void qp_unit_set_face(QpUnit *unit, QpFace face);
void qp_unit_set_label(QpUnit *unit, const char *label);

gboolean qp_unit_is_matrixed(const QpUnit *unit);

/** The name of one needle or bar: "L", "S+20", "Ls" or "17". */
char *qp_unit_channel_name(const QpUnit *unit, unsigned index);

/** What kind of meter it is and on which inputs, whatever its label. */
char *qp_unit_summary(const QpUnit *unit);

/** Each returns the unit's new index. The layout must have room, or more than one unit. */
unsigned qp_layout_duplicate(QpLayout *layout, unsigned index);
unsigned qp_layout_remove(QpLayout *layout, unsigned index);
unsigned qp_layout_move(QpLayout *layout, unsigned index, int step);

/** The index of the loudness unit, of which there is at most one; -1 if there is none. */
int qp_layout_find_loudness(const QpLayout *layout);

/**
 * Fills the set-up and a place for each unit. Returns how many inputs they need. The set-up begins
 * as zeros and is passed again each time. In a layout with no loudness unit its loudness runs on
 * unseen, if its inputs are there, so that a look at other meters does not end the integration.
 */
unsigned qp_layout_set_up(const QpLayout *layout, QpReaderSetup *setup, QpPlace *places);
