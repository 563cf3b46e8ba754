/* Turns a tone into its frequency and amplitude, point by point, and bridges its faults. */
#pragma once

#include <glib.h>

/** How many points the output lags by. */
enum {
    QP_DEMODULATOR_DELAY = 256
};

typedef struct {
    double hz;        /* NAN until the delay has filled */
    unsigned flags;   /* QP_POINT_REPAIRED and QP_POINT_DROPOUT */
    double amplitude; /* as it came */
} QpDemodulated;

typedef struct QpDemodulator QpDemodulator;

/** It passes 400 Hz to each side of the carrier, from `samples` on. Free it with g_free(). */
QpDemodulator *qp_demodulator_new(double carrier_hz, unsigned rate_hz, const double *samples);

/** The samples that one point is made from. It belongs to the middle of them. */
size_t qp_demodulator_n_taps(unsigned rate_hz);

/** Call it for samples that are qp_flutter_step_frames() further on each time. */
QpDemodulated qp_demodulator_step(QpDemodulator *self, const double *samples);
