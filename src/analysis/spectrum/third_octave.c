/* Third-octave bands. */
#include "analysis/spectrum/third_octave.h"

#include <math.h>

static double hz_at(double band)
{
    return 1000 * pow(10, band / 10);
}

double qp_third_centre_hz(int band)
{
    return hz_at(band);
}

double qp_third_low_hz(int band)
{
    return hz_at(band - 0.5);
}

double qp_third_high_hz(int band)
{
    return hz_at(band + 0.5);
}

int qp_third_at(double hz)
{
    return (int)lround(10 * log10(hz / 1000));
}

int qp_third_below(double hz)
{
    return qp_third_at(hz) - 1;
}

double qp_third_power(const QpPower *power, int band)
{
    return qp_power_band(power, qp_third_low_hz(band), qp_third_high_hz(band), QP_WEIGHTING_NONE);
}
