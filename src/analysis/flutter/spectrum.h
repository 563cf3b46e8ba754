/* The rates at which the speed changes, and the noise that mimics such changes. */
#pragma once

#include "analysis/flutter/point.h"
#include "dsp/biquad.h"

#define QP_FLUTTER_TOP_RATE_HZ 200.0

enum {
    QP_FLUTTER_BINS = 8192, /* up to an eighth of the rate of the points */
    QP_N_FLUTTER_RATES = 3,
    QP_NOISE_FLOOR_BINS = 128,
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

/** Takes deviations in per cent that follow one another with no gap. */
void qp_flutter_spectrum_add(QpFlutterSpectrum *spectrum, const double *deviations, size_t n_points,
                             double point_rate_hz);

/** The peak of a sinusoidal deviation at a bin's rate, in per cent; NAN before any points. */
double qp_flutter_spectrum_percent(const QpFlutterSpectrum *spectrum, size_t bin);

/** The strongest first. Noise has none, and nor has a NULL spectrum. */
void qp_flutter_spectrum_rates(const QpFlutterSpectrum *spectrum,
                               QpFlutterRate rates[QP_N_FLUTTER_RATES]);

/** The spectrum of the tone's amplitude, over its mean. Plain data, which begins as zeros. */
typedef struct {
    double n_records;
    double sums[QP_NOISE_FLOOR_BINS]; /* of mean squares in 1 Hz */
} QpNoiseFloor;

/** Takes points of one run. Those that are not counted are left out. */
void qp_noise_floor_add(QpNoiseFloor *noise, const QpFlutterPoint *points, size_t n_points,
                        double point_rate_hz);

/**
 * The r.m.s. deviation in hertz that the noise alone would read behind a filter, if it is as strong
 * close to the tone as it is some hundred hertz away. NAN before the first eighth of a second.
 */
double qp_noise_floor_deviation_hz(const QpNoiseFloor *noise, const QpBiquad *sections,
                                   unsigned n_sections, double point_rate_hz);
