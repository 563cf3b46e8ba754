/* A stretch of a signal, held in memory to be examined. */
#pragma once

#include <complex.h>

#include "signal/signal.h"

typedef struct {
    unsigned rate_hz;
    size_t n_frames;
    double *channel[QP_MAX_CHANNELS];
} QpTake;

/** A signal's defaults at an alignment level of -18 dBFS. */
QpSignalSettings qp_default_settings(const char *id);

/** The next frames of a signal, made in blocks of `n_block`. */
QpTake *qp_take_next(QpSignal *signal, unsigned n_channels, size_t n_frames, size_t n_block);

QpTake *qp_take(const QpSignalSettings *settings, unsigned rate_hz, unsigned n_channels,
                double seconds);
void qp_take_free(QpTake *take);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpTake, qp_take_free)

/** The amplitude and phase at one frequency, by a plain Fourier sum. A sine from phase 0 is -i. */
double complex qp_take_component(const QpTake *take, unsigned channel, double hz, double from_s,
                                 double to_s);

double qp_take_peak(const QpTake *take, unsigned channel, double from_s, double to_s);
double qp_take_mean_square(const QpTake *take, unsigned channel);
