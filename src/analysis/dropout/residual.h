/*
 * The residual of predicting a tone. The slope d of a sine of w radians a frame obeys
 * d[n] + d[n-2] = 2 cos(w) d[n-1], whatever its offset. A dropout or a click breaks that rule.
 */
#pragma once

#include <math.h>
#include <stddef.h>

/** A sample is predicted from this many before it. */
enum {
    QP_PREDICTOR_FRAMES = 3
};

static inline double qp_predictor_factor(double hz, double rate_hz)
{
    return 1 + 2 * cos(2 * M_PI * hz / rate_hz);
}

static inline double qp_residual_at(const double *x, size_t i, double factor)
{
    return fabs(x[i] - x[i - 3] - factor * (x[i - 1] - x[i - 2]));
}

typedef struct {
    size_t frame;
    double size;
} QpResidual;

/** The largest from `first` to before `end`. */
static inline QpResidual qp_largest_residual(const double *x, size_t first, size_t end,
                                             double factor)
{
    QpResidual largest = {first, 0};
    for (size_t i = first; i < end; i++) {
        double size = qp_residual_at(x, i, factor);
        largest.frame = size > largest.size ? i : largest.frame;
        largest.size = size > largest.size ? size : largest.size;
    }
    return largest;
}
