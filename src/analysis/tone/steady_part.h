/* Finds the part of a capture in which a tone is steady and unbroken. */
#pragma once

#include <glib.h>

typedef struct {
    size_t first, n_frames; /* no frames if nothing is steady */
    double level_dbfs;      /* wideband, without DC */
    unsigned warnings;      /* QpWarning bits: a dropout broke the tone, or it had other levels */
} QpSteady;

/** The longest steady stretch among those within 20 dB of the loudest. */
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

/**
 * The longest part of a steady tone with no lost, repeated or spoilt frame in it; the warning says
 * whether there was one. It looks for samples that their neighbours do not predict, so it cannot
 * see a break that is small beside the noise.
 */
QpSteady qp_steady_unbroken(const double *samples, size_t n_frames, double rate_hz);

/**
 * The longest part of a tone of `hz` with no step in its phase; all of it if there is none. This
 * sees a lost frame that noise hides from qp_steady_unbroken(), as at the crest of a low tone.
 */
QpSteady qp_steady_in_phase(const double *samples, size_t n_frames, double hz, double rate_hz);
