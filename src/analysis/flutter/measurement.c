/* Wow and flutter over the whole of one channel: a tracker that feeds a collector. */
#include "analysis/flutter/measurement.h"

#include "analysis/flutter/tracker.h"

struct QpFlutterMeasurement {
    QpFlutterCollector *collector;
    QpTracker *tracker;
};

QpFlutterMeasurement *qp_flutter_measurement_new(unsigned rate_hz, QpStretchWatcher watch,
                                                 void *data)
{
    QpFlutterMeasurement *self = g_new(QpFlutterMeasurement, 1);
    self->collector = qp_flutter_collector_new(qp_flutter_point_rate_hz(rate_hz), watch, data);
    self->tracker = qp_tracker_new(rate_hz, qp_flutter_collector_take, self->collector);
    return self;
}

void qp_flutter_measurement_free(QpFlutterMeasurement *self)
{
    qp_tracker_free(self->tracker);
    qp_flutter_collector_free(self->collector);
    g_free(self);
}

void qp_flutter_measurement_feed(QpFlutterMeasurement *self, const double *samples, size_t n_frames)
{
    qp_tracker_feed(self->tracker, samples, n_frames);
}

void qp_flutter_measurement_mark_discontinuity(QpFlutterMeasurement *self)
{
    qp_tracker_mark_discontinuity(self->tracker);
}

QpFlutterFigures qp_flutter_measurement_finish(QpFlutterMeasurement *self, double nominal_hz)
{
    return qp_flutter_tally_figures(qp_flutter_collector_finish(self->collector), nominal_hz);
}

QpFlutterPicture *qp_flutter_measurement_picture(QpFlutterMeasurement *self, double nominal_hz)
{
    return qp_flutter_tally_picture(qp_flutter_collector_finish(self->collector), nominal_hz);
}
