/* Meter scales: what a level reads, where that lies on the face, and which marks the face has. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double reading;
    const char *label; /* as engraved, in every language; NULL for a plain tick */
} QpMark;

/** A scale is straight between its knots. */
typedef struct {
    double reading;
    double position; /* 0 at rest, 1 at the far end */
} QpKnot;

typedef struct {
    const char *unit;       /* "dB", "vu", "dBFS"...; "" for the BBC's numbers */
    bool follows_alignment; /* the origin is the alignment level, not full scale */
    double origin_reading;  /* the reading at the origin */
    double db_per_unit;
    const QpKnot *knots; /* rising; NULL for the VU's law, which is linear in voltage */
    size_t n_knots;
    const QpMark *marks; /* rising */
    size_t n_marks;
    double caution_reading; /* a bar changes colour here... */
    double over_reading;    /* ...and is red above this */
    bool has_percent;       /* a second row in per cent, with 100 at reading 0 */
} QpScale;

extern const QpScale qp_scale_din, qp_scale_nordic, qp_scale_bbc, qp_scale_ebu;
extern const QpScale qp_scale_vu, qp_scale_vu_french;
extern const QpScale qp_scale_dbfs, qp_scale_dbtp, qp_scale_k20, qp_scale_k14, qp_scale_k12;
extern const QpScale qp_scale_noise, qp_scale_noise_flat;

/** EBU Tech 3341: -18 to +9 LU and -36 to +18 LU. A reading is the loudness less the target. */
extern const QpScale qp_scale_ebu_plus9, qp_scale_ebu_plus18;

/** What a steady 1 kHz sine of `level_dbfs` reads. Not clamped; -INFINITY for silence. */
double qp_scale_reading(const QpScale *scale, double level_dbfs, double alignment_dbfs);

/** Whether a reading is above the scale's limit, once it is rounded as its figure is shown. */
bool qp_scale_is_over(const QpScale *scale, double reading);

/** Where a reading lies, from 0 to 1, clamped. Silence and NaN lie at 0. */
double qp_scale_position(const QpScale *scale, double reading);

/** A noise meter's needle has a range that follows the reading. */
enum {
    QP_RANGE_SPAN_DB = 30,
    QP_RANGE_STEP_DB = 10,
};

/**
 * The top of the range that shows `reading_db`, a multiple of the step. The present `top_db`, or
 * NAN for none, is kept until the needle nears an end. Silence and NAN change nothing.
 */
double qp_autorange(double top_db, double reading_db);
