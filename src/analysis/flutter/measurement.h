/* Wow and flutter over the whole of one channel, in constant memory. */
#pragma once

#include "analysis/flutter/figures.h"

typedef struct QpFlutterMeasurement QpFlutterMeasurement;

/** Sees each stretch of points as it is counted, up to 50 s after its audio. */
typedef void (*QpStretchWatcher)(void *data, const QpFlutterPoint *points, size_t n_points);

/** `watch` may be NULL. */
QpFlutterMeasurement *qp_flutter_measurement_new(unsigned rate_hz, QpStretchWatcher watch,
                                                 void *data);
void qp_flutter_measurement_free(QpFlutterMeasurement *measurement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFlutterMeasurement, qp_flutter_measurement_free)

void qp_flutter_measurement_feed(QpFlutterMeasurement *measurement, const double *samples,
                                 size_t n_frames);

/** Audio was lost before the next samples. */
void qp_flutter_measurement_cut(QpFlutterMeasurement *measurement);

/**
 * Runs of one tone count together. Of different tones the longest is taken, with the warning
 * `unsettled`. `nominal_hz` is as for qp_flutter_tally_figures().
 */
QpFlutterFigures qp_flutter_measurement_finish(QpFlutterMeasurement *measurement,
                                               double nominal_hz);
