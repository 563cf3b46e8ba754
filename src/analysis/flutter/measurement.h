/* Wow and flutter over the whole of one channel, in constant memory. */
#pragma once

#include "analysis/flutter/collector.h"

typedef struct QpFlutterMeasurement QpFlutterMeasurement;

/** `watch` may be NULL. */
QpFlutterMeasurement *qp_flutter_measurement_new(unsigned rate_hz, QpStretchWatcher watch,
                                                 void *data);
void qp_flutter_measurement_free(QpFlutterMeasurement *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFlutterMeasurement, qp_flutter_measurement_free)

void qp_flutter_measurement_feed(QpFlutterMeasurement *self, const double *samples,
                                 size_t n_frames);

/** Audio was lost before the next samples. */
void qp_flutter_measurement_mark_discontinuity(QpFlutterMeasurement *self);

/** The figures of what qp_flutter_collector_finish() keeps, as qp_flutter_tally_figures(). */
QpFlutterFigures qp_flutter_measurement_finish(QpFlutterMeasurement *self, double nominal_hz);

/** Finishes too, as qp_flutter_tally_picture(). */
QpFlutterPicture *qp_flutter_measurement_picture(QpFlutterMeasurement *self, double nominal_hz);
