/* The Kaiser window, and the interpolating kernel that is made with it. */
#include "dsp/kaiser.h"

#include <math.h>

/* The modified Bessel function of order zero, by its power series. */
static double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

double qp_kaiser(double place, double beta)
{
    return fabs(place) > 1 ? 0 : bessel_i0(beta * sqrt(1 - place * place)) / bessel_i0(beta);
}

double qp_kaiser_sinc(double x, double half_width, double beta)
{
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x) * qp_kaiser(x / half_width, beta);
}
