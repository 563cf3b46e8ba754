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
