/* Locks to the tone on one channel, and follows its speed for as long as it lasts. */
#pragma once

#include "analysis/flutter/point.h"

typedef struct QpTracker QpTracker;

/** Takes each point, about 0.15 s after its audio. With NULL, the run has ended. */
typedef void (*QpPointTaker)(void *data, const QpFlutterPoint *point);

QpTracker *qp_tracker_new(unsigned rate_hz, QpPointTaker take, void *data);
void qp_tracker_free(QpTracker *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpTracker, qp_tracker_free)

void qp_tracker_feed(QpTracker *self, const double *samples, size_t n_frames);

/** Ends the run: the audio has ended, or some was lost. */
void qp_tracker_mark_discontinuity(QpTracker *self);
