/* How both forms of the kernel move two capacitors through one hop. */
#pragma once

#include "dsp/capacitor.h"
#include "dsp/kernels/kernels.h"

/** A hop's points, against a capacitor's charge at the middle of the hop. */
typedef struct {
    float excess; /* of those above it, in all */
    float n_above;
} QpExcess;

static inline void qp_charge_by_points(QpCapacitors *state, const float *points, size_t n_hop)
{
    double fast = state->charge[0] * state->keep, slow = state->charge[1] * state->keep;
    for (size_t i = 0; i < n_hop; i++) {
        fast = qp_charged(fast, 1, state->attack[0], fabsf(points[i]));
        slow = qp_charged(slow, 1, state->attack[1], fabsf(points[i]));
    }
    state->charge[0] = (float)fast * state->keep;
    state->charge[1] = (float)slow * state->keep;
}

/**
 * Each point takes its share of what the others have left, which is the series for (1 - e^-x) / x.
 * The order of the points then makes no difference, unless the first and faster capacitor rises
 * steeply: such a hop is taken point by point.
 */
static inline void qp_charge_by_hop(QpCapacitors *state, const QpExcess found[2],
                                    const float *points, size_t n_hop)
{
    if (state->attack[0] * found[0].excess > 0.02F * state->charge[0]) {
        qp_charge_by_points(state, points, n_hop);
        return;
    }
    for (int c = 0; c < 2; c++) {
        float x = state->attack[c] * (found[c].n_above - 1),
              share = 1 - x * (0.5F - x * (1.0F / 6));
        state->charge[c] =
            (state->charge[c] * state->keep + state->attack[c] * found[c].excess * share) *
            state->keep;
    }
}
