/* Triangular dither. */
#include "signal/dither.h"

#include <math.h>

#include "signal/random.h"

void qp_dither(double *samples, size_t n_frames, unsigned bits, unsigned channel, guint64 frame)
{
    double n_steps = ldexp(0.5, (int)bits);
    for (size_t i = 0; bits && i < n_frames; i++) {
        QpRandomPair random = qp_random_at(QP_RANDOM_DITHER, channel, frame + i);
        samples[i] = rint(samples[i] * n_steps + (random.first - random.second)) / n_steps;
    }
}

double qp_dither_room(unsigned bits)
{
    /* The highest code is a step short of 1. Dither adds less than a step, and rounding takes
     * back a half. */
    return bits ? 1 - 1.5 / ldexp(0.5, (int)bits) : 1;
}
