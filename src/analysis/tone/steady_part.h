/* Finds the part of a capture in which a tone is steady and has no dropout. */
#pragma once

#include "analysis/dropout/detector.h"

typedef struct {
    QpPart span;  /* from the first sound within 20 dB of the loudest, to the last */
    QpPart run;   /* the longest that keeps one level, with any that it resumes after a break */
    QpPart clean; /* the longest in that which has no break; no frames if there is none */
} QpSteady;

/** The warnings of `clean` say whether there were breaks, or other levels. */
QpSteady qp_steady_find(const double *samples, size_t n_frames, double rate_hz);

/** Noise has been at least as loud as one of these, and at least as quiet as the other. */
typedef struct {
    double loud_dbfs, quiet_dbfs;
} QpNoiseBounds;

#define QP_NO_NOISE_BOUNDS ((QpNoiseBounds){-INFINITY, INFINITY})

/**
 * Takes in the levels that a capture holds for half a second or more, other than digital silence.
 * Each is allowed the noise's own scatter, so the level has changed only if the bounds cross.
 */
void qp_steady_bound_noise(QpNoiseBounds *bounds, const double *samples, size_t n_frames,
                           double rate_hz);
