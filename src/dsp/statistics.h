/* Order statistics. */
#pragma once

#include <stddef.h>

/** The value that `share` of the others lie below, from 0 to 1. NAN if there are none. */
double qp_quantile(const double *values, size_t n_values, double share);

static inline double qp_median(const double *values, size_t n_values)
{
    return qp_quantile(values, n_values, 0.5);
}
