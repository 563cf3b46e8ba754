/* The wow and flutter view's analysis, and the ranges that show it. */
#pragma once

#include "report/flutter_report.h"

typedef struct {
    double nominal_hz; /* 0 for 3000 or 3150 Hz, if near */
    double span_s;     /* of live audio */
} QpFlutterSettings;

/** Of one channel. Its results are QpFlutterReading. */
extern const QpAnalysis qp_flutter_analysis;

/**
 * The range that shows a deviation: 1 or 3 times a power of ten, from 0.001 to 30 %. The present
 * range, or 0 for none, is kept until the deviation is well inside the next one down.
 */
double qp_flutter_range(double percent, double present_percent);
