/* The filters and the quasi-peak detector of IEC 386, at the rate of the points. */
#pragma once

#include "analysis/flutter/point.h"
#include "dsp/biquad.h"

/** Method 2's needle. It reads the peak of a steady 4 Hz deviation. */
typedef struct {
    double keep, attack, smoothing, calibration;
    double above, below, needle;
} QpFlutterNeedle;

/** At rest. */
QpFlutterNeedle qp_flutter_needle(double point_rate_hz);
double qp_flutter_needle_step(QpFlutterNeedle *needle, double deviation);

typedef struct {
    QpBiquad sections[3];
    QpBiquadState states[3];
} QpFlutterFilter;

typedef struct {
    QpFlutterFilter band, wow, flutter, weighting;
    QpFlutterNeedle needle;
} QpFlutterFilters;

/** At rest. */
QpFlutterFilters qp_flutter_filters(double point_rate_hz);

/** Sets the point's five deviations from the next raw one. */
void qp_flutter_filters_step(QpFlutterFilters *filters, double deviation, QpFlutterPoint *point);
