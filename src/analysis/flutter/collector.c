/* Cuts runs into stretches, leaves out their run-outs, and tallies them. */
#include "analysis/flutter/collector.h"

#include <math.h>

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

struct QpFlutterCollector {
    double point_rate_hz;
    QpStretchWatcher watch;
    void *data;
    GArray *points;
    QpFlutterTally *tally, *longest; /* of the present tone, and the best before it */
    double tally_hz;
    unsigned warnings;
};

static void close_tally(QpFlutterCollector *self)
{
    double now_s = qp_flutter_tally_measured_s(self->tally);
    double longest_s = qp_flutter_tally_measured_s(self->longest);
    self->warnings |= fmin(now_s, longest_s) >= QP_FLUTTER_LEAST_S ? QP_WARNING_UNSETTLED : 0;
    g_free(now_s > longest_s ? self->longest : self->tally);
    self->longest = now_s > longest_s ? self->tally : self->longest;
    self->tally = qp_flutter_tally_new(self->point_rate_hz);
}

static void count(QpFlutterCollector *self, size_t n_points)
{
    QpFlutterPoint *points = (QpFlutterPoint *)(void *)self->points->data;
    qp_flutter_mark_run_up(points, n_points, self->point_rate_hz);
    QpSpeedTrend trend = qp_speed_trend(points, n_points);
    if (!isfinite(trend.middle))
        return;
    double hz = qp_flutter_hz(points, trend.middle);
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

static void end_run(QpFlutterCollector *self)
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

void qp_flutter_collector_take(void *data, const QpFlutterPoint *point)
{
    QpFlutterCollector *self = data;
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

QpFlutterCollector *qp_flutter_collector_new(double point_rate_hz, QpStretchWatcher watch,
                                             void *data)
{
    QpFlutterCollector *self = g_new(QpFlutterCollector, 1);
    *self = (QpFlutterCollector){point_rate_hz,
                                 watch,
                                 data,
                                 .points = g_array_new(FALSE, FALSE, sizeof(QpFlutterPoint)),
                                 .tally = qp_flutter_tally_new(point_rate_hz),
                                 .longest = qp_flutter_tally_new(point_rate_hz)};
    return self;
}

void qp_flutter_collector_free(QpFlutterCollector *self)
{
    g_array_unref(self->points);
    g_free(self->tally);
    g_free(self->longest);
    g_free(self);
}

const QpFlutterTally *qp_flutter_collector_finish(QpFlutterCollector *self)
{
    end_run(self);
    close_tally(self);
    qp_flutter_tally_warn(self->longest, self->warnings);
    return self->longest;
}
