/* The phase of a tone, exact however long it has run. */
#pragma once

#include <glib.h>
#include <math.h>

/** The fraction of a cycle, from 0 to 1, that a tone has reached at this frame. */
static inline double qp_cycles_at(double hz, guint64 frame, unsigned rate_hz)
{
    /* Whole cycles are dropped before any rounding: fma recovers what the product loses. */
    guint64 n_seconds = frame / rate_hz;
    double seconds = (double)n_seconds, product = hz * seconds;
    double cycles = (product - floor(product)) + fma(hz, seconds, -product) +
                    hz * (double)(frame % rate_hz) / rate_hz;
    return cycles - floor(cycles);
}

/** sin(2 pi hz frame / rate). */
static inline double qp_sine_at(double hz, guint64 frame, unsigned rate_hz)
{
    return sin(2 * M_PI * qp_cycles_at(hz, frame, rate_hz));
}

/** Rises from 0 to 1 over `n_ramp` frames as a raised cosine, and stays there. */
static inline double qp_ramp(guint64 frame, guint64 n_ramp)
{
    return frame >= n_ramp ? 1.0 : 0.5 - 0.5 * cos(M_PI * ((double)frame + 0.5) / (double)n_ramp);
}
