/* The analogue noise weightings. */
#include "dsp/weighting.h"

#include <math.h>

const double complex qp_poles_468[6] = {
    -25903.70104781628,
    -62675.1700584679,
    -23615.53521363528 + 36379.90893732929 * I,
    -23615.53521363528 - 36379.90893732929 * I,
    -18743.74669072136 + 62460.15645250649 * I,
    -18743.74669072136 - 62460.15645250649 * I,
};

static double flat(double hz)
{
    return 1;
}

static double network_468(double hz)
{
    double power = 1;
    for (int i = 0; i < 6; i++) {
        double real = creal(qp_poles_468[i]), imaginary = 2 * M_PI * hz - cimag(qp_poles_468[i]);
        power *= real * real + imaginary * imaginary;
    }
    return hz / sqrt(power);
}

/* IEC 61672-1, Annex E. */
static double curve_a(double hz)
{
    double f2 = hz * hz;
    return f2 * f2 /
           ((f2 + 20.6 * 20.6) * sqrt((f2 + 107.7 * 107.7) * (f2 + 737.9 * 737.9)) *
            (f2 + 12194.0 * 12194.0));
}

double qp_weighting_gain(QpWeighting weighting, double hz)
{
    static const struct {
        double (*curve)(double hz);
        double unity_hz;
    } weightings[] = {
        [QP_WEIGHTING_NONE] = {flat, 1000},
        [QP_WEIGHTING_CCIR_RMS] = {network_468, 2000},
        [QP_WEIGHTING_A] = {curve_a, 1000},
        [QP_WEIGHTING_468] = {network_468, 1000},
    };
    return weightings[weighting].curve(hz) /
           weightings[weighting].curve(weightings[weighting].unity_hz);
}
