/* Second-order filter sections. */
#pragma once

#include <stddef.h>

typedef struct {
    double b0, b1, b2;
    double a1, a2;
} QpBiquad;

typedef struct {
    double first, second;
} QpBiquadState;

/** The sections of a Butterworth low-pass of twice their number in order. */
void qp_biquad_butterworth(QpBiquad *sections, unsigned n_sections, double corner_hz,
                           double rate_hz);

/** The same, as a high-pass. */
void qp_biquad_butterworth_high(QpBiquad *sections, unsigned n_sections, double corner_hz,
                                double rate_hz);

/** The gain in amplitude of sections in cascade. */
double qp_biquad_gain(const QpBiquad *sections, unsigned n_sections, double hz, double rate_hz);

/**
 * The same filter at another rate, with exactly the same gain at `match_hz`. Poles and zeros keep
 * their frequencies, which must lie well below half of both rates.
 */
QpBiquad qp_biquad_retune(const QpBiquad *biquad, double from_hz, double to_hz, double match_hz);

static inline double qp_biquad_step(const QpBiquad *biquad, QpBiquadState *state, double in)
{
    double out = biquad->b0 * in + state->first;
    state->first = (biquad->b1 * in + state->second) - biquad->a1 * out;
    state->second = biquad->b2 * in - biquad->a2 * out;
    return out;
}

/** Call once a block: see qp_flush_denormal(). */
void qp_biquad_flush_denormals(QpBiquadState *states, unsigned n_sections);
