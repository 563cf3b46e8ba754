/* Wow and flutter over the whole of one channel, in constant memory. */
#pragma once

#include "analysis/flutter/statistics.h"

typedef struct QpFlutterMeasurement QpFlutterMeasurement;

/** Sees each stretch of points as it is counted, up to 50 s after its audio. */
typedef void (*QpStretchWatcher)(void *data, const QpFlutterPoint *points, size_t n_points);

/** `watch` may be NULL. */
QpFlutterMeasurement *qp_flutter_measurement_new(unsigned rate_hz, QpStretchWatcher watch,
                                                 void *data);
void qp_flutter_measurement_free(QpFlutterMeasurement *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFlutterMeasurement, qp_flutter_measurement_free)

void qp_flutter_measurement_feed(QpFlutterMeasurement *self, const double *samples,
                                 size_t n_frames);

/** In place of samples, the points that a tracker made of them. */
void qp_flutter_measurement_feed_points(QpFlutterMeasurement *self, const QpFlutterPoint *points,
                                        size_t n_points);

/** Audio was lost before the next samples. */
void qp_flutter_measurement_mark_discontinuity(QpFlutterMeasurement *self);

/** As qp_flutter_tally_figures(). Runs of one tone count together. Of different tones the longest
 * is taken, with the warning `unsettled`. */
QpFlutterFigures qp_flutter_measurement_finish(QpFlutterMeasurement *self, double nominal_hz);

/** Finishes too, as qp_flutter_tally_picture(). */
QpFlutterPicture *qp_flutter_measurement_picture(QpFlutterMeasurement *self, double nominal_hz);

/** If the points begin a run while the motor is still starting, this marks those as settling. */
void qp_flutter_mark_run_up(QpFlutterPoint *points, size_t n_points, double point_rate_hz);
