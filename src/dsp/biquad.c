/* Second-order filter sections. */
#include "dsp/biquad.h"

#include <complex.h>

#include "dsp/decibels.h"

void qp_biquad_butterworth(QpBiquad *sections, unsigned n_sections, double corner_hz,
                           double rate_hz)
{
    /* The bilinear transform of 1 / (s² + damping s + 1), with s scaled by k. */
    double k = 1 / tan(M_PI * corner_hz / rate_hz);
    for (unsigned i = 0; i < n_sections; i++) {
        double damping = 2 * cos(M_PI * (2 * i + 1) / (4 * n_sections));
        double a0 = k * k + damping * k + 1;
        sections[i] = (QpBiquad){1 / a0, 2 / a0, 1 / a0, 2 * (1 - k * k) / a0,
                                 (k * k - damping * k + 1) / a0};
    }
}

void qp_biquad_butterworth_high(QpBiquad *sections, unsigned n_sections, double corner_hz,
                                double rate_hz)
{
    /* The low-pass, mirrored about a quarter of the rate. */
    qp_biquad_butterworth(sections, n_sections, rate_hz / 2 - corner_hz, rate_hz);
    for (unsigned i = 0; i < n_sections; i++) {
        sections[i].b1 = -sections[i].b1;
        sections[i].a1 = -sections[i].a1;
    }
}

double qp_biquad_gain(const QpBiquad *sections, unsigned n_sections, double hz, double rate_hz)
{
    double complex z = cexp(2 * M_PI * I * hz / rate_hz);
    double gain = 1;
    for (const QpBiquad *s = sections; s < sections + n_sections; s++)
        gain *= cabs(((s->b0 * z + s->b1) * z + s->b2) / ((z + s->a1) * z + s->a2));
    return gain;
}

/* Raises both roots of z² + c1 z + c2 to a power. */
static void move_roots(double *c1, double *c2, double power)
{
    double complex spread = csqrt(*c1 * *c1 - 4 * *c2);
    *c1 = -creal(cpow((spread - *c1) / 2, power) + cpow((-spread - *c1) / 2, power));
    *c2 = pow(*c2, power);
}

QpBiquad qp_biquad_retune(const QpBiquad *biquad, double from_hz, double to_hz, double match_hz)
{
    QpBiquad moved = {1, biquad->b1 / biquad->b0, biquad->b2 / biquad->b0, biquad->a1, biquad->a2};
    move_roots(&moved.b1, &moved.b2, from_hz / to_hz);
    move_roots(&moved.a1, &moved.a2, from_hz / to_hz);
    double gain =
        qp_biquad_gain(biquad, 1, match_hz, from_hz) / qp_biquad_gain(&moved, 1, match_hz, to_hz);
    return (QpBiquad){gain, gain * moved.b1, gain * moved.b2, moved.a1, moved.a2};
}

void qp_biquad_flush_denormals(QpBiquadState *states, unsigned n_sections)
{
    for (unsigned i = 0; i < n_sections; i++)
        if (qp_flush_denormal(states[i].first) == 0 && qp_flush_denormal(states[i].second) == 0)
            states[i] = (QpBiquadState){0};
}
