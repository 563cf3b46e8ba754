/* Finds the part of a capture in which a tone is steady and has no dropout. */
#pragma once

#include "analysis/dropout/detector.h"

/** The longest steady part among those within 20 dB of the loudest; no frames if there is none.
 * The warnings say whether the tone had a dropout, or other levels. */
QpPart qp_steady_find(const double *samples, size_t n_frames, double rate_hz);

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
