/* Order statistics. */
#pragma once

#include <stddef.h>

/** The value that `share` of the others lie below, from 0 to 1. NAN if there are none. */
double qp_quantile(const double *values, size_t n_values, double share);

static inline double qp_median(const double *values, size_t n_values)
{
    return qp_quantile(values, n_values, 0.5);
}

/** Replaces each value by its distance from their median, and returns the median of those. */
double qp_median_deviation(double *values, size_t n_values);

/** The highest less the lowest. NAN is passed over, and with nothing else this is -INFINITY. */
double qp_range(const double *values, size_t n_values);

/** The largest magnitude. */
double qp_peak(const double *values, size_t n_values);
