/* Divides a tracker's runs into stretches without run-ups or run-outs, and tallies them. */
#include "analysis/flutter/measurement.h"

#include <math.h>
#include <string.h>

#include "analysis/flutter/filters.h"
#include "analysis/flutter/tracker.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/statistics.h"
#include "dsp/window.h"

/* Sizes of deviation are counted in steps of 0.1 %, from 1e-10 % up to 100 %. */
enum {
    STEPS_PER_E = 1000,
    N_STEPS = 28 * STEPS_PER_E,
    LEAST_TREND_POINTS = 9000, /* nearly 5 s, which is more than two turns of a record */
    WOW_STRIDE = 16,           /* wow is slow enough to be judged by one point in so many */
};
static const double least_percent = 1e-10;
static const double noise_margin_db = 10;

/* When this much is held, the older part is counted. No stretch of a long run is then short.
 * What is slower than a stretch counts as drift. */
static const double most_held_s = 50, stretch_s = 30;
/* A tone's end is in doubt for this long before it is seen to go. */
static const double run_out_s = 0.1;
static const double same_tone = 0.03;
static const double excursion_ratio = 8, least_excursion_percent = 0.5;

typedef struct {
    double n_points, sum_of_squares, highest;
    guint32 counts[N_STEPS];
} Band;

/* Of any number of stretches of one tone. */
typedef struct {
    double point_rate_hz;
    double n_points, sum_hz, first_hz, last_hz;
    QpFlutterFigures figures; /* the counts and times */
    unsigned fault;           /* the flags of the one that is under way */
    Band bands[QP_N_FLUTTER_BANDS];
    QpFlutterSpectrum spectrum;
    QpNoiseFloor noise;
    QpFlutterChart chart;
    QpGroove groove;
} Tally;

/* The speed that is left without wow and flutter: a straight line through a stretch. */
typedef struct {
    double centre;    /* the index of the stretch's middle */
    double middle;    /* per cent of the reference, there */
    double slope;     /* for each point; 0 if the stretch is too short to tell drift from wow */
    size_t n_settled; /* the points that it is taken over */
} Trend;

/* A least-squares line under a Hann window, which wow of a few cycles hardly tilts. NAN if
 * no point can be used. */
static Trend fit_trend(const QpFlutterPoint *points, size_t n_points)
{
    size_t first = 0;
    while (first < n_points && points[first].flags & QP_POINT_SETTLING)
        first++;
    size_t n_settled = n_points - first;
    double centre = (double)(n_points - 1) / 2;
    double w = 0, wx = 0, wxx = 0, wy = 0, wxy = 0;
    for (size_t i = first; i < n_points; i++) {
        double x = (double)i - centre;
        double weight = points[i].flags & QP_POINT_DROPOUT ? 0 : qp_hann_at(i - first, n_settled);
        w += weight;
        wx += weight * x;
        wxx += weight * x * x;
        wy += weight * points[i].speed;
        wxy += weight * x * points[i].speed;
    }
    double slope = n_settled < LEAST_TREND_POINTS ? 0 : (w * wxy - wx * wy) / (w * wxx - wx * wx);
    return (Trend){centre, (wy - slope * wx) / w, slope, n_settled};
}

static double trend_at(Trend trend, size_t index)
{
    return trend.middle + trend.slope * ((double)index - trend.centre);
}

/* A point's speed or wow without the trend, in per cent of the mean speed. */
static double detrend(Trend trend, size_t index, double speed)
{
    return (speed - trend_at(trend, index)) / (1 + trend.middle / 100);
}

static Tally *new_tally(double point_rate_hz)
{
    Tally *tally = g_new0(Tally, 1);
    tally->point_rate_hz = point_rate_hz;
    tally->first_hz = NAN;
    tally->figures.first_s = tally->figures.last_s = tally->figures.counted_from_s = NAN;
    return tally;
}

static void count(Band *band, double deviation, double needle)
{
    double step = STEPS_PER_E * log(fmax(fabs(deviation) / least_percent, 1));
    band->counts[(size_t)fmin(step, N_STEPS - 1)]++;
    band->n_points++;
    band->sum_of_squares += deviation * deviation;
    band->highest = fmax(band->highest, needle);
}

static void count_deviations(Tally *tally, const QpFlutterPoint *points, size_t n_points,
                             Trend trend)
{
    QpFlutterNeedle at_rest = qp_flutter_needle(tally->point_rate_hz);
    QpFlutterNeedle needles[] = {at_rest, at_rest, at_rest};
    double scale = 1 / (1 + trend.middle / 100);
    for (size_t i = 0; i < n_points; i++) {
        const QpFlutterPoint *point = &points[i];
        if (point->flags & QP_POINT_SETTLING)
            continue;
        double deviations[] = {detrend(trend, i, point->speed), detrend(trend, i, point->wow),
                               scale * point->flutter};
        for (size_t b = 0; b < G_N_ELEMENTS(needles); b++) {
            double needle = qp_flutter_needle_step(&needles[b], deviations[b]);
            if (!(point->flags & QP_POINT_UNCOUNTED))
                count(&tally->bands[QP_BAND_UNWEIGHTED + b], deviations[b], needle);
        }
        if (point->flags & QP_POINT_UNCOUNTED)
            tally->figures.left_out_s += 1 / tally->point_rate_hz;
        else
            count(&tally->bands[QP_BAND_WEIGHTED], scale * point->weighted,
                  scale * point->quasi_peak);
        tally->figures.counted_from_s = fmin(tally->figures.counted_from_s, point->time_s);
    }
}

/* A fault is counted as it ends, which may be in the next stretch. */
static void count_faults(Tally *tally, const QpFlutterPoint *points, size_t n_points)
{
    QpFlutterFigures *figures = &tally->figures;
    for (size_t i = 0; i < n_points; i++) {
        if (points[i].flags & QP_POINT_REPAIRED) {
            tally->fault |= points[i].flags;
            continue;
        }
        if (tally->fault && !(points[i].flags & QP_POINT_SETTLING))
            ++*(tally->fault & QP_POINT_DROPOUT ? &figures->n_dropouts : &figures->n_clicks);
        tally->fault = 0;
    }
}

/* Clicks and dropouts stay in as their bridges, which add less to a spectrum than gaps would. */
static void add_spectrum(Tally *tally, const QpFlutterPoint *points, size_t n_points, Trend trend)
{
    g_autofree double *deviations = g_new(double, n_points);
    size_t n = 0;
    for (size_t i = 0; i < n_points; i++)
        if (!(points[i].flags & QP_POINT_SETTLING))
            deviations[n++] = detrend(trend, i, points[i].speed);
    qp_flutter_spectrum_add(&tally->spectrum, deviations, n, tally->point_rate_hz);
}

static void add_speed(Tally *tally, const QpFlutterPoint *points, size_t n_points, Trend trend)
{
    gboolean has_drift = trend.n_settled >= LEAST_TREND_POINTS;
    double weight = (double)(has_drift ? n_points : trend.n_settled);
    tally->n_points += weight;
    tally->sum_hz += weight * qp_flutter_hz(points, trend.middle);
    if (has_drift && isnan(tally->first_hz))
        tally->first_hz = qp_flutter_hz(points, trend_at(trend, 0));
    if (has_drift)
        tally->last_hz = qp_flutter_hz(points, trend_at(trend, n_points - 1));
}

static void add_stretch(Tally *tally, const QpFlutterPoint *points, size_t n_points, Trend trend)
{
    if (tally->n_points == 0) {
        tally->figures.first_s = points->time_s;
    } else if (points->flags & QP_POINT_FIRST) {
        tally->figures.n_dropouts++;
        tally->figures.left_out_s += points->time_s - tally->figures.last_s + QP_FLUTTER_SETTLING_S;
    }
    tally->figures.last_s = points[n_points - 1].time_s;
    add_speed(tally, points, n_points, trend);
    count_deviations(tally, points, n_points, trend);
    count_faults(tally, points, n_points);
    add_spectrum(tally, points, n_points, trend);
    g_autofree double *wows = g_new(double, n_points);
    for (size_t i = 0; i < n_points; i++)
        wows[i] = detrend(trend, i, points[i].wow);
    qp_noise_floor_add(&tally->noise, points, n_points, tally->point_rate_hz);
    qp_flutter_chart_add(&tally->chart, points, n_points);
    qp_groove_add(&tally->groove, points, wows, n_points);
}

/* What the weighted figures are taken over so far. */
static double measured_s(const Tally *tally)
{
    return tally->bands[QP_BAND_WEIGHTED].n_points / tally->point_rate_hz;
}

/* §4.1: the threshold that the deviation is beyond for 5 % of the time. */
static double two_sigma(const Band *band)
{
    double n_left = 0.05 * band->n_points;
    size_t step = N_STEPS - 1;
    for (; step > 0 && band->counts[step] < n_left; step--)
        n_left -= band->counts[step];
    return step
               ? least_percent * exp(((double)step + 1 - n_left / band->counts[step]) / STEPS_PER_E)
               : 0;
}

/* The two are 5 % apart. In the middle half of that, either deck is as believable as the other. */
static gboolean lies_between_nominals(double carrier_hz)
{
    return fabs(carrier_hz - (3000 + 3150) / 2.0) < (3150 - 3000) / 4.0;
}

static double nearest_nominal_hz(double carrier_hz)
{
    double nominal_hz = carrier_hz < sqrt(3000.0 * 3150) ? 3000 : 3150;
    return fabs(carrier_hz / nominal_hz - 1) <= 0.05 ? nominal_hz : NAN;
}

static double floor_hz(const Tally *tally, QpFlutterBand band)
{
    QpFlutterFilters all = qp_flutter_filters(tally->point_rate_hz);
    const QpFlutterFilter *seconds[] = {[QP_BAND_WEIGHTED] = &all.weighting,
                                        [QP_BAND_WOW] = &all.wow,
                                        [QP_BAND_FLUTTER] = &all.flutter};
    QpBiquad chain[2 * G_N_ELEMENTS(all.band.sections)];
    unsigned n = G_N_ELEMENTS(all.band.sections);
    memcpy(chain, all.band.sections, sizeof all.band.sections);
    if (seconds[band])
        memcpy(chain + n, seconds[band]->sections, sizeof all.band.sections);
    return qp_noise_floor_deviation_hz(&tally->noise, chain, seconds[band] ? 2 * n : n,
                                       tally->point_rate_hz);
}

static QpDeviation deviation_in(const Tally *tally, QpFlutterBand b, double carrier_hz)
{
    const Band *band = &tally->bands[b];
    double rms = sqrt(band->sum_of_squares / band->n_points);
    double floor_rms = 100 * floor_hz(tally, b) / carrier_hz;
    return (QpDeviation){two_sigma(band), band->highest, rms, floor_rms,
                         rms < qp_gain(noise_margin_db) * floor_rms};
}

struct QpFlutterMeasurement {
    double point_rate_hz;
    QpStretchFunc on_stretch;
    void *data;
    QpTracker *tracker;
    GArray *points;
    Tally *tally, *longest; /* of the present tone, and the best before it */
    double tally_hz;
    unsigned warnings;
};

static void close_tally(QpFlutterMeasurement *self)
{
    double now_s = measured_s(self->tally);
    double longest_s = measured_s(self->longest);
    self->warnings |= fmin(now_s, longest_s) >= QP_FLUTTER_LEAST_S ? QP_WARNING_UNSETTLED : 0;
    g_free(now_s > longest_s ? self->longest : self->tally);
    self->longest = now_s > longest_s ? self->tally : self->longest;
    self->tally = new_tally(self->point_rate_hz);
}

static void count_stretch(QpFlutterMeasurement *self, size_t n_points)
{
    QpFlutterPoint *points = (QpFlutterPoint *)(void *)self->points->data;
    qp_flutter_mark_run_up(points, n_points, self->point_rate_hz);
    Trend trend = fit_trend(points, n_points);
    double hz = qp_flutter_hz(points, trend.middle);
    if (!isfinite(hz))
        return;
    if (!(fabs(hz / self->tally_hz - 1) < same_tone))
        close_tally(self);
    self->tally_hz = hz;
    add_stretch(self->tally, points, n_points, trend);
    if (self->on_stretch)
        self->on_stretch(self->data, points, n_points);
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
    while (n > 0 && points[n - 1].flags & (QP_POINT_REPAIRED | QP_POINT_RINGING))
        n--;
    n -= count_excursion(points, n, TRUE);
    if (n > n_doubtful)
        count_stretch(self, n - n_doubtful);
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
        count_stretch(self, n_points);
        g_array_remove_range(self->points, 0, n_points);
    }
}

QpFlutterMeasurement *qp_flutter_measurement_new(unsigned rate_hz, QpStretchFunc on_stretch,
                                                 void *data)
{
    QpFlutterMeasurement *self = g_new(QpFlutterMeasurement, 1);
    double point_rate_hz = qp_flutter_point_rate_hz(rate_hz);
    *self = (QpFlutterMeasurement){point_rate_hz,
                                   on_stretch,
                                   data,
                                   .tracker = qp_tracker_new(rate_hz, take, self),
                                   .points = g_array_new(FALSE, FALSE, sizeof(QpFlutterPoint)),
                                   .tally = new_tally(point_rate_hz),
                                   .longest = new_tally(point_rate_hz)};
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
    end_run(self);
    close_tally(self);
    const Tally *tally = self->longest;
    QpFlutterFigures figures = tally->figures;
    figures.warnings = self->warnings;
    figures.measured_s = measured_s(tally);
    gboolean is_enough = figures.measured_s >= QP_FLUTTER_LEAST_S;
    figures.carrier_hz = is_enough ? tally->sum_hz / tally->n_points : NAN;
    figures.nominal_hz = nominal_hz > 0 ? nominal_hz : nearest_nominal_hz(figures.carrier_hz);
    if (nominal_hz <= 0 && lies_between_nominals(figures.carrier_hz))
        figures.warnings |= QP_WARNING_AMBIGUOUS;
    figures.speed_error_percent = 100 * (figures.carrier_hz / figures.nominal_hz - 1);
    figures.drift_percent = 100 * (tally->last_hz - tally->first_hz) / figures.carrier_hz;
    for (QpFlutterBand b = 0; b < QP_N_FLUTTER_BANDS; b++) {
        figures.bands[b] = is_enough ? deviation_in(tally, b, figures.carrier_hz)
                                     : (QpDeviation){NAN, NAN, NAN, NAN, FALSE};
        figures.warnings |= figures.bands[b].is_noise ? QP_WARNING_NOISE_LIMITED : 0;
    }
    qp_flutter_spectrum_rates(is_enough ? &tally->spectrum : NULL, figures.rates);
    figures.warnings |= figures.n_clicks + figures.n_dropouts ? QP_WARNING_DROPOUT : 0;
    figures.warnings |= !is_enough && tally->n_points > 0 ? QP_WARNING_SHORT : 0;
    return figures;
}

QpFlutterPicture *qp_flutter_measurement_picture(QpFlutterMeasurement *self, double nominal_hz)
{
    QpFlutterPicture *picture = g_atomic_rc_box_new(QpFlutterPicture);
    picture->figures = qp_flutter_measurement_finish(self, nominal_hz);
    const Tally *tally = self->longest;
    picture->chart = tally->chart;
    qp_flutter_chart_finish(&picture->chart, picture->figures.carrier_hz);
    picture->groove = tally->groove;
    picture->bin_hz = tally->spectrum.bin_hz;
    for (size_t bin = 0; bin < QP_FLUTTER_BINS; bin++)
        picture->spectrum[bin] = qp_flutter_spectrum_percent(&tally->spectrum, bin);
    return picture;
}
