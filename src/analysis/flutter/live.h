/* Wow and flutter over the last seconds of a live channel. */
#pragma once

#include "analysis/flutter/statistics.h"

typedef struct QpFlutterMonitor QpFlutterMonitor;

QpFlutterMonitor *qp_flutter_monitor_new(unsigned rate_hz, double span_s);
void qp_flutter_monitor_free(QpFlutterMonitor *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFlutterMonitor, qp_flutter_monitor_free)

void qp_flutter_monitor_set_span(QpFlutterMonitor *self, double span_s);

/** When the tone stops or jumps, all that came before is forgotten. */
void qp_flutter_monitor_feed(QpFlutterMonitor *self, const double *samples, size_t n_frames);

/** Audio was lost before the next samples. That counts as a dropout. */
void qp_flutter_monitor_cut(QpFlutterMonitor *self);

gboolean qp_flutter_monitor_has_tone(const QpFlutterMonitor *self);

/** Method 2's reading at this moment, in per cent of the last picture's mean speed. NAN while that
 * has none, or the reading is not to be trusted. */
double qp_flutter_monitor_needle(const QpFlutterMonitor *self);

/** As qp_flutter_tally_picture(). Its chart ends at a time of 0. This takes some milliseconds. */
QpFlutterPicture *qp_flutter_monitor_picture(QpFlutterMonitor *self, double nominal_hz);
