/* Third-octave bands in base ten (IEC 61260). Band n is centred on 1000 · 10^(n/10) Hz. */
#pragma once

#include "analysis/spectrum/power_spectrum.h"

enum {
    QP_THIRD_20_HZ = -17,
    QP_THIRD_20_KHZ = 13
};

double qp_third_centre_hz(int band);
double qp_third_low_hz(int band);
double qp_third_high_hz(int band);

/** The band that holds a frequency. */
int qp_third_at(double hz);

/** The highest band that lies wholly below a frequency. */
int qp_third_below(double hz);

/** The unweighted power between a band's edges, or from its lower edge to half the rate. */
double qp_third_power(const QpPower *power, int band);
