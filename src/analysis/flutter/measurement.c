/* Cuts a tracker's runs into stretches, leaves out their run-ups and run-outs, and tallies them. */
#include "analysis/flutter/measurement.h"

#include <math.h>

#include "analysis/flutter/tracker.h"
#include "base/warning.h"
#include "dsp/statistics.h"

/* When this much is held, the older part is counted. No stretch of a long run is then short. */
static const double most_held_s = 50, stretch_s = 30;
/* A tone's end is in doubt for this long before it is seen to go. */
static const double run_out_s = 0.1;
static const double same_tone = 0.03;
static const double excursion_ratio = 8, least_excursion_percent = 0.5;

/* Wow is slow enough to be judged by one point in so many. */
enum {
    WOW_STRIDE = 16
};

struct QpFlutterMeasurement {
    double point_rate_hz;
    QpStretchWatcher watch;
    void *data;
    QpTracker *tracker;
    GArray *points;
    QpFlutterTally *tally, *longest; /* of the present tone, and the best before it */
    double tally_hz;
    unsigned warnings;
};

static void close_tally(QpFlutterMeasurement *self)
{
    double now_s = qp_flutter_tally_measured_s(self->tally);
    double longest_s = qp_flutter_tally_measured_s(self->longest);
    self->warnings |= fmin(now_s, longest_s) >= QP_FLUTTER_LEAST_S ? QP_WARNING_UNSETTLED : 0;
    g_free(now_s > longest_s ? self->longest : self->tally);
    self->longest = now_s > longest_s ? self->tally : self->longest;
    self->tally = qp_flutter_tally_new(self->point_rate_hz);
}

static void count(QpFlutterMeasurement *self, size_t n_points)
{
    QpFlutterPoint *points = (QpFlutterPoint *)(void *)self->points->data;
    qp_flutter_mark_run_up(points, n_points, self->point_rate_hz);
    double hz = qp_flutter_mean_hz(points, n_points);
    if (!isfinite(hz))
        return;
    if (!(fabs(hz / self->tally_hz - 1) < same_tone))
        close_tally(self);
    self->tally_hz = hz;
    qp_flutter_tally_add(self->tally, points, n_points);
    if (self->watch)
        self->watch(self->data, points, n_points);
}

/* A motor that starts or stops under the tone takes the speed far beyond where the wow reaches.
 * This counts the points of such an excursion, at the start or at the end. */
static size_t count_excursion(const QpFlutterPoint *points, size_t n_points, gboolean at_end)
{
    size_t n = (n_points + WOW_STRIDE - 1) / WOW_STRIDE, n_out = 0;
    g_autofree double *sizes = g_new(double, n);
    for (size_t i = 0; i < n; i++)
        sizes[i] = points[at_end ? n_points - 1 - i * WOW_STRIDE : i * WOW_STRIDE].wow;
    double typical = qp_median_deviation(sizes, n);
    if (n > 0 && sizes[0] > fmax(excursion_ratio * typical, least_excursion_percent))
        while (n_out < n && sizes[n_out] > typical)
            n_out++;
    return MIN(n_out * WOW_STRIDE, n_points);
}

void qp_flutter_mark_run_up(QpFlutterPoint *points, size_t n_points, double point_rate_hz)
{
    if (!(points->flags & QP_POINT_FIRST))
        return;
    size_t n_out = count_excursion(points, n_points, FALSE);
    size_t n_settling = n_out + (size_t)(QP_FLUTTER_SETTLING_S * point_rate_hz);
    for (size_t i = 0; n_out > 0 && i < MIN(n_settling, n_points); i++)
        points[i].flags |= QP_POINT_SETTLING;
}

static void end_run(QpFlutterMeasurement *self)
{
    const QpFlutterPoint *points = (const QpFlutterPoint *)(void *)self->points->data;
    size_t n = self->points->len, n_doubtful = (size_t)(run_out_s * self->point_rate_hz);
    while (n > 0 && points[n - 1].flags & (QP_POINT_REPAIRED | QP_POINT_SHAKEN))
        n--;
    n -= count_excursion(points, n, TRUE);
    if (n > n_doubtful)
        count(self, n - n_doubtful);
    g_array_set_size(self->points, 0);
}

static void take(void *data, const QpFlutterPoint *point)
{
    QpFlutterMeasurement *self = data;
    if (!point) {
        end_run(self);
        return;
    }
    g_array_append_vals(self->points, point, 1);
    if (self->points->len >= most_held_s * self->point_rate_hz) {
        unsigned n_points = (unsigned)(stretch_s * self->point_rate_hz);
        count(self, n_points);
        g_array_remove_range(self->points, 0, n_points);
    }
}

QpFlutterMeasurement *qp_flutter_measurement_new(unsigned rate_hz, QpStretchWatcher watch,
                                                 void *data)
{
    QpFlutterMeasurement *self = g_new(QpFlutterMeasurement, 1);
    double point_rate_hz = qp_flutter_point_rate_hz(rate_hz);
    *self = (QpFlutterMeasurement){point_rate_hz,
                                   watch,
                                   data,
                                   .tracker = qp_tracker_new(rate_hz, take, self),
                                   .points = g_array_new(FALSE, FALSE, sizeof(QpFlutterPoint)),
                                   .tally = qp_flutter_tally_new(point_rate_hz),
                                   .longest = qp_flutter_tally_new(point_rate_hz)};
    return self;
}

void qp_flutter_measurement_free(QpFlutterMeasurement *self)
{
    qp_tracker_free(self->tracker);
    g_array_unref(self->points);
    g_free(self->tally);
    g_free(self->longest);
    g_free(self);
}

static const QpFlutterTally *finish(QpFlutterMeasurement *self)
{
    end_run(self);
    close_tally(self);
    qp_flutter_tally_warn(self->longest, self->warnings);
    return self->longest;
}

void qp_flutter_measurement_feed(QpFlutterMeasurement *self, const double *samples, size_t n_frames)
{
    qp_tracker_feed(self->tracker, samples, n_frames);
}

void qp_flutter_measurement_feed_points(QpFlutterMeasurement *self, const QpFlutterPoint *points,
                                        size_t n_points)
{
    for (size_t i = 0; i < n_points; i++) {
        if (points[i].flags & QP_POINT_FIRST)
            end_run(self);
        take(self, &points[i]);
    }
}

void qp_flutter_measurement_mark_discontinuity(QpFlutterMeasurement *self)
{
    qp_tracker_mark_discontinuity(self->tracker);
}

QpFlutterFigures qp_flutter_measurement_finish(QpFlutterMeasurement *self, double nominal_hz)
{
    return qp_flutter_tally_figures(finish(self), nominal_hz);
}

QpFlutterPicture *qp_flutter_measurement_picture(QpFlutterMeasurement *self, double nominal_hz)
{
    return qp_flutter_tally_picture(finish(self), nominal_hz);
}
