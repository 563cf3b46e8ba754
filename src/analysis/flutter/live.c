/* Keeps the last seconds of points, and counts them as a file's would be counted. */
#include "analysis/flutter/live.h"

#include <math.h>

#include "analysis/flutter/tracker.h"

/* After a discontinuity the tracker has found the tone again well within this. */
static const double longest_search_s = 0.7;

struct QpLiveFlutter {
    unsigned rate_hz;
    double point_rate_hz, span_s, now_s;
    double carrier_hz; /* of the last picture */
    QpTracker *tracker;
    GArray *points;
    gboolean is_discontinuous;
};

static QpFlutterPoint *points_of(const QpLiveFlutter *self)
{
    return (QpFlutterPoint *)(void *)self->points->data;
}

static void take(void *data, const QpFlutterPoint *point)
{
    QpLiveFlutter *self = data;
    if (point)
        g_array_append_vals(self->points, point, 1);
    else if (!self->is_discontinuous)
        g_array_set_size(self->points, 0);
}

QpLiveFlutter *qp_live_flutter_new(unsigned rate_hz, double span_s)
{
    QpLiveFlutter *self = g_new(QpLiveFlutter, 1);
    *self = (QpLiveFlutter){rate_hz,
                            qp_flutter_point_rate_hz(rate_hz),
                            span_s,
                            .carrier_hz = NAN,
                            .tracker = qp_tracker_new(rate_hz, take, self),
                            .points = g_array_new(FALSE, FALSE, sizeof(QpFlutterPoint))};
    return self;
}

void qp_live_flutter_free(QpLiveFlutter *self)
{
    qp_tracker_free(self->tracker);
    g_array_unref(self->points);
    g_free(self);
}

void qp_live_flutter_set_span(QpLiveFlutter *self, double span_s)
{
    self->span_s = span_s;
}

/* A run-up is marked while its beginning is still there to tell it by. */
static void keep_span(QpLiveFlutter *self, double spare_s)
{
    unsigned n_kept = (unsigned)(self->span_s * self->point_rate_hz);
    if (self->points->len <= n_kept + spare_s * self->point_rate_hz)
        return;
    qp_flutter_mark_run_up(points_of(self), self->points->len, self->point_rate_hz);
    g_array_remove_range(self->points, 0, self->points->len - n_kept);
}

void qp_live_flutter_feed(QpLiveFlutter *self, const double *samples, size_t n_frames)
{
    qp_tracker_feed(self->tracker, samples, n_frames);
    self->now_s += (double)n_frames / self->rate_hz;
    if (qp_live_flutter_has_tone(self) &&
        self->now_s - points_of(self)[self->points->len - 1].time_s > longest_search_s)
        g_array_set_size(self->points, 0);
    keep_span(self, 1);
}

void qp_live_flutter_mark_discontinuity(QpLiveFlutter *self)
{
    self->is_discontinuous = TRUE;
    qp_tracker_mark_discontinuity(self->tracker);
    self->is_discontinuous = FALSE;
}

gboolean qp_live_flutter_has_tone(const QpLiveFlutter *self)
{
    return self->points->len > 0;
}

double qp_live_flutter_needle(const QpLiveFlutter *self)
{
    if (!qp_live_flutter_has_tone(self))
        return NAN;
    const QpFlutterPoint *point = &points_of(self)[self->points->len - 1];
    return point->flags & (QP_POINT_SETTLING | QP_POINT_RINGING)
               ? NAN
               : 100 * qp_flutter_deviation_hz(point, point->quasi_peak) / self->carrier_hz;
}

QpFlutterPicture *qp_live_flutter_picture(QpLiveFlutter *self, double nominal_hz)
{
    g_autoptr(QpFlutterMeasurement) span = qp_flutter_measurement_new(self->rate_hz, NULL, NULL);
    keep_span(self, 0);
    qp_flutter_measurement_feed_points(span, points_of(self), self->points->len);
    QpFlutterPicture *picture = qp_flutter_measurement_picture(span, nominal_hz);
    picture->chart.first_s -= self->now_s;
    self->carrier_hz = picture->figures.carrier_hz;
    return picture;
}
