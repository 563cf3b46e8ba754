/* The correlation of two channels, and their last frames for a goniometer. */
#pragma once

#include "meter/bank.h"

typedef struct {
    double left, right, product;
} QpStereoPowers;

/** All zeros is a pair that has heard nothing. */
typedef struct {
    QpStereoPowers recent; /* means */
    QpStereoPowers total;  /* sums */
    guint64 n_total;
    QpScopePoint scope[QP_SCOPE_POINTS];
    size_t oldest;
} QpStereo;

void qp_stereo_process(QpStereo *stereo, const float *left, const float *right, size_t n_frames,
                       double rate_hz);
void qp_stereo_reset_overall(QpStereo *stereo);
QpCorrelation qp_stereo_correlation(const QpStereo *stereo);
void qp_stereo_read_scope(const QpStereo *stereo, QpScopePoint *points);
