/* The deviation against time, for any length of tone, with no crest lost. */
#pragma once

#include "analysis/flutter/point.h"

enum {
    QP_CHART_VALUES = 16384
};

/** Plain data, which begins as zeros. Each pair of values is the two extremes of a stretch of time,
 * in the order that they came. NAN where there was no tone, or it was left out. */
typedef struct {
    double first_s, step_s;
    size_t n_values;
    /* In hertz until it is finished, and then in per cent of the mean. */
    double unweighted[QP_CHART_VALUES], weighted[QP_CHART_VALUES];
} QpFlutterChart;

/** Points come in the order of their times. Those that are settling are passed over. */
void qp_flutter_chart_add(QpFlutterChart *chart, const QpFlutterPoint *points, size_t n_points);
void qp_flutter_chart_finish(QpFlutterChart *chart, double mean_hz);
