/* Wow and flutter over the last seconds of a live channel. */
#pragma once

#include "analysis/flutter/measurement.h"

typedef struct QpLiveFlutter QpLiveFlutter;

QpLiveFlutter *qp_live_flutter_new(unsigned rate_hz, double span_s);
void qp_live_flutter_free(QpLiveFlutter *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpLiveFlutter, qp_live_flutter_free)

void qp_live_flutter_set_span(QpLiveFlutter *self, double span_s);

/** When the tone stops or jumps, all that came before is forgotten. */
void qp_live_flutter_feed(QpLiveFlutter *self, const double *samples, size_t n_frames);

/** Audio was lost before the next samples. That counts as a dropout. */
void qp_live_flutter_mark_discontinuity(QpLiveFlutter *self);

gboolean qp_live_flutter_has_tone(const QpLiveFlutter *self);

/** Method 2's reading at this moment, in per cent of the last picture's mean speed. NAN while that
 * has none, or the reading is not to be trusted. */
double qp_live_flutter_needle(const QpLiveFlutter *self);

/** As qp_flutter_measurement_picture(). Its chart ends at a time of 0. It takes milliseconds. */
QpFlutterPicture *qp_live_flutter_picture(QpLiveFlutter *self, double nominal_hz);
