/* Decibels. 0 dBFS is the r.m.s. of a full-scale sine; silence is -INFINITY. */
#pragma once

#include <math.h>

static inline double qp_db(double amplitude_ratio)
{
    return 20.0 * log10(amplitude_ratio);
}

static inline double qp_power_db(double power_ratio)
{
    return 10.0 * log10(power_ratio);
}

static inline double qp_gain(double level_db)
{
    return pow(10.0, level_db / 20.0);
}

/** The level of a signal whose mean square is `mean_square`. */
static inline double qp_mean_square_dbfs(double mean_square)
{
    return qp_power_db(2.0 * mean_square);
}

/** Zero for a filter state that has decayed to -600 dB, long before it would turn denormal. */
static inline double qp_flush_denormal(double state)
{
    return fabs(state) < 1e-30 ? 0.0 : state;
}
