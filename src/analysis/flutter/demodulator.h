/* Turns a tone into its frequency and its amplitude, point by point. */
#pragma once

#include <glib.h>

typedef struct {
    double hz;
    double amplitude;
    double residual;          /* the largest in this step, from predicting the carrier */
    double expected_residual; /* how much of that a tone at `hz`, off the carrier, would make */
} QpDemodulated;

typedef struct QpDemodulator QpDemodulator;

/** It passes 400 Hz to either side of the carrier. Free it with g_free(). */
QpDemodulator *qp_demodulator_new(double carrier_hz, unsigned rate_hz);

/** The samples that one point is made from. It belongs to the middle of them. */
size_t qp_demodulator_n_taps(unsigned rate_hz);

/** Call it for samples that are qp_flutter_step_frames() further on each time. The first has no
 * `hz`. */
QpDemodulated qp_demodulator_step(QpDemodulator *self, const double *samples);
