/* Order statistics. */
#include "dsp/statistics.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double qp_quantile(const double *values, size_t n_values, double share)
{
    if (n_values == 0)
        return NAN;
    g_autofree double *sorted = g_memdup2(values, n_values * sizeof *values);
    qsort(sorted, n_values, sizeof *sorted, compare);
    return sorted[(size_t)round(share * (double)(n_values - 1))];
}

double qp_median_deviation(double *values, size_t n_values)
{
    double median = qp_median(values, n_values);
    for (size_t i = 0; i < n_values; i++)
        values[i] = fabs(values[i] - median);
    return qp_median(values, n_values);
}

double qp_range(const double *values, size_t n_values)
{
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0; i < n_values; i++) {
        lowest = MIN(values[i], lowest);
        highest = MAX(values[i], highest);
    }
    return highest - lowest;
}

double qp_peak(const double *values, size_t n_values)
{
    double peak = 0;
    for (size_t i = 0; i < n_values; i++)
        peak = MAX(peak, fabs(values[i]));
    return peak;
}
