/* Band-limited interpolation at any ratio, for bringing a capture onto another clock. */
#pragma once

#include <stddef.h>

/** How many samples are needed before the first place, and after the last. */
size_t qp_resampler_reach(double ratio);

/**
 * out[i] is `in` at the place `first + i * ratio`. The error is below -150 dB up to 0.455 of the
 * lower of the two rates.
 */
void qp_resample(const double *in, double first, double ratio, double *out, size_t n_out);
