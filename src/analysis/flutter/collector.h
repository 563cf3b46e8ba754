/* Takes a tracker's points, leaves out what is not the tone at its speed, and tallies the rest. */
#pragma once

#include "analysis/flutter/statistics.h"

typedef struct QpFlutterCollector QpFlutterCollector;

/** Sees each stretch of points as it is counted, up to 50 s after its audio. */
typedef void (*QpStretchWatcher)(void *data, const QpFlutterPoint *points, size_t n_points);

/** `watch` may be NULL. */
QpFlutterCollector *qp_flutter_collector_new(double point_rate_hz, QpStretchWatcher watch,
                                             void *data);
void qp_flutter_collector_free(QpFlutterCollector *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFlutterCollector, qp_flutter_collector_free)

/** A QpPointTaker, whose data is a collector. */
void qp_flutter_collector_take(void *data, const QpFlutterPoint *point);

/**
 * Runs of one tone count together. Of different tones the longest is taken, with the warning
 * `unsettled`. The tally lasts as long as the collector.
 */
const QpFlutterTally *qp_flutter_collector_finish(QpFlutterCollector *self);

/** If the points begin a run while the motor is still starting, this marks those as settling. */
void qp_flutter_mark_run_up(QpFlutterPoint *points, size_t n_points, double point_rate_hz);
