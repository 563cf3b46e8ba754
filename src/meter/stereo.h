/* The correlation of two channels, and their last frames for a goniometer. */
#pragma once

#include <glib.h>

enum {
    QP_SCOPE_POINTS = 2048
};

typedef struct {
    float left;
    float right;
} QpScopePoint;

/** From -1 to +1; NAN while either channel is silent. */
typedef struct {
    double now;     /* over the last 300 ms or so */
    double overall; /* since the holds were reset */
} QpCorrelation;

typedef struct {
    double left, right, product;
} QpStereoPowers;

typedef struct {
    QpStereoPowers sums;
    guint64 n_frames;
} QpStereoTotal;

/** All zeros is a pair that has had no audio. */
typedef struct {
    QpStereoPowers recent; /* means */
    QpStereoTotal total;   /* for the owner to clear */
    QpScopePoint scope[QP_SCOPE_POINTS];
    size_t oldest;
} QpStereo;

void qp_stereo_process(QpStereo *stereo, const float *left, const float *right, size_t n_frames,
                       double rate_hz);
void qp_stereo_total_add(QpStereoTotal *total, const QpStereoTotal *more);
QpCorrelation qp_stereo_correlation(const QpStereo *stereo, const QpStereoTotal *total);
void qp_stereo_read_scope(const QpStereo *stereo, QpScopePoint *points);
