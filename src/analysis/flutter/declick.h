/* Finds clicks and dropouts in a demodulated tone, and bridges them. */
#pragma once

#include "analysis/flutter/demodulator.h"

/** How many points the output lags by. */
enum {
    QP_MENDER_POINTS = 256
};

/** All zeros at the start of a run. */
typedef struct {
    double hz[QP_MENDER_POINTS], amplitudes[QP_MENDER_POINTS];
    unsigned flags[QP_MENDER_POINTS];
    gint64 n_taken;
    gint64 spoilt_end; /* points before this are within reach of a fault */
    unsigned spoilt_flags;
    double amplitude, top_amplitude, surprise; /* what is usual for this tone */
    double before_hz;                          /* the mean of the last points given out */
} QpMender;

typedef struct {
    double hz;        /* NAN until the delay has filled */
    unsigned flags;   /* QP_POINT_MENDED and QP_POINT_DROPOUT */
    double amplitude; /* as it came */
} QpMended;

QpMended qp_mender_step(QpMender *mender, QpDemodulated point);
