/* Second-order filter sections. */
#include "dsp/biquad.h"

#include "dsp/decibels.h"

/* A polynomial in s, where s = (z - 1) / (z + 1) is the tangent of half a frame's phase. */
typedef struct {
    double s2, s1, s0;
} Quadratic;

static Quadratic to_analogue(double c0, double c1, double c2)
{
    return (Quadratic){c0 - c1 + c2, 2 * (c0 - c2), c0 + c1 + c2};
}

/* The bilinear transform, with s scaled by `k`. */
static QpBiquad to_digital(Quadratic top, Quadratic bottom, double k)
{
    double a0 = bottom.s2 * k * k + bottom.s1 * k + bottom.s0;
    return (QpBiquad){
        .b0 = (top.s2 * k * k + top.s1 * k + top.s0) / a0,
        .b1 = 2 * (top.s0 - top.s2 * k * k) / a0,
        .b2 = (top.s2 * k * k - top.s1 * k + top.s0) / a0,
        .a1 = 2 * (bottom.s0 - bottom.s2 * k * k) / a0,
        .a2 = (bottom.s2 * k * k - bottom.s1 * k + bottom.s0) / a0,
    };
}

void qp_biquad_butterworth(QpBiquad *sections, unsigned n_sections, double corner_hz,
                           double rate_hz)
{
    for (unsigned i = 0; i < n_sections; i++) {
        double damping = 2 * cos(M_PI * (2 * i + 1) / (4 * n_sections));
        sections[i] = to_digital((Quadratic){0, 0, 1}, (Quadratic){1, damping, 1},
                                 1 / tan(M_PI * corner_hz / rate_hz));
    }
}

QpBiquad qp_biquad_retune(const QpBiquad *biquad, double from_hz, double to_hz, double match_hz)
{
    return to_digital(to_analogue(biquad->b0, biquad->b1, biquad->b2),
                      to_analogue(1, biquad->a1, biquad->a2),
                      tan(M_PI * match_hz / from_hz) / tan(M_PI * match_hz / to_hz));
}

void qp_biquad_heal(QpBiquadState *states, unsigned n_sections)
{
    for (unsigned i = 0; i < n_sections; i++)
        if (qp_heal(states[i].first) == 0 && qp_heal(states[i].second) == 0)
            states[i] = (QpBiquadState){0};
}
