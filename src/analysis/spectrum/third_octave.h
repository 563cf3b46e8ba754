/* Third-octave bands in base ten (IEC 61260). Band n is centred on 1000 · 10^(n/10) Hz. */
#pragma once

#include <math.h>

#include "analysis/spectrum/power_spectrum.h"

enum {
    QP_THIRD_20_HZ = -17
};

/** An edge is half a band from the centre. */
static inline double qp_third_centre_hz(double band)
{
    return 1000 * pow(10, band / 10);
}

static inline double qp_third_low_hz(int band)
{
    return qp_third_centre_hz(band - 0.5);
}

static inline double qp_third_high_hz(int band)
{
    return qp_third_centre_hz(band + 0.5);
}

static inline double qp_third_width_hz(int band)
{
    return qp_third_high_hz(band) - qp_third_low_hz(band);
}

/** The band that holds a frequency. */
static inline int qp_third_at(double hz)
{
    return (int)lround(10 * log10(hz / 1000));
}

/** The highest band that lies wholly below a frequency. */
static inline int qp_third_below(double hz)
{
    return qp_third_at(hz) - 1;
}

/** The unweighted power between a band's edges, or from its lower edge to half the rate. */
static inline double qp_third_power(const QpPower *power, int band)
{
    return qp_power_band(power, qp_third_low_hz(band), qp_third_high_hz(band), QP_WEIGHTING_NONE);
}
