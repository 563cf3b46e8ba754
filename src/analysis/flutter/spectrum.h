/* How much of the deviation there is at each rate, and the rates that stand out. */
#pragma once

#include "analysis/flutter/point.h"

#define QP_FLUTTER_TOP_RATE_HZ 200.0

enum {
    QP_FLUTTER_BINS = 8192, /* up to an eighth of the rate of the points */
    QP_N_FLUTTER_RATES = 3,
};

/** A periodic change of speed. Both are NAN for none. */
typedef struct {
    double hz;
    double percent; /* its peak, unweighted */
} QpFlutterRate;

/** Plain data, which begins as zeros. */
typedef struct {
    double bin_hz;
    double n_points, n_longest; /* of all records, and of one */
    double sums[QP_FLUTTER_BINS];
} QpFlutterSpectrum;

/** Takes deviations in per cent that follow one another with no break. */
void qp_flutter_spectrum_add(QpFlutterSpectrum *spectrum, const double *deviations, size_t n_points,
                             double point_rate_hz);

/** The peak of a sinusoidal deviation at a bin's rate, in per cent; NAN before any points. */
double qp_flutter_spectrum_percent(const QpFlutterSpectrum *spectrum, size_t bin);

/** The strongest first. Noise has none, and nor has a NULL spectrum. */
void qp_flutter_spectrum_rates(const QpFlutterSpectrum *spectrum,
                               QpFlutterRate rates[QP_N_FLUTTER_RATES]);
