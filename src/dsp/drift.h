/* Takes what changes slowly out of a waveform that should repeat exactly. */
#pragma once

#include <stddef.h>

enum {
    QP_DRIFT_REPEATS = 4
};

/**
 * `samples` holds QP_DRIFT_REPEATS repetitions of `n_period` frames, which is even. This takes out
 * an offset that settles, a gain that drifts, and a timing that wanders by a small part of a frame,
 * as far as each has no more than one cycle in the whole. Their means stay, as does all that
 * repeats.
 */
void qp_remove_drift(double *samples, size_t n_period);
