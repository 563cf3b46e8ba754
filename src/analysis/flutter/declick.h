/* Finds clicks and dropouts in a demodulated tone, and bridges them. */
#pragma once

#include "analysis/flutter/demodulator.h"

/** How many points the output lags by. */
enum {
    QP_DECLICKER_POINTS = 256
};

/** All zeros at the start of a run. */
typedef struct {
    double hz[QP_DECLICKER_POINTS], amplitudes[QP_DECLICKER_POINTS];
    unsigned flags[QP_DECLICKER_POINTS];
    gint64 n_taken;
    gint64 invalid_end; /* points before this are within reach of a fault */
    unsigned invalid_flags;
    double amplitude, top_amplitude, residual; /* what is typical for this tone */
    double before_hz;                          /* the mean of the last points given out */
} QpDeclicker;

typedef struct {
    double hz;        /* NAN until the delay has filled */
    unsigned flags;   /* QP_POINT_REPAIRED and QP_POINT_DROPOUT */
    double amplitude; /* as it came */
} QpDeclicked;

QpDeclicked qp_declicker_step(QpDeclicker *declicker, QpDemodulated point);
