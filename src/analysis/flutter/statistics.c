/* The figures of IEC 386. */
#include "analysis/flutter/statistics.h"

#include <math.h>
#include <string.h>

#include "analysis/flutter/filters.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/window.h"

/* Sizes of deviation are counted in steps of 0.1 %, from 1e-10 % up to 100 %. */
enum {
    STEPS_PER_E = 1000,
    N_STEPS = 28 * STEPS_PER_E,
    LEAST_TREND_POINTS = 9000, /* nearly 5 s, which is more than two turns of a record */
};
static const double least_percent = 1e-10;
static const double noise_margin_db = 10;

typedef struct {
    double n_points, sum_of_squares, highest;
    guint32 counts[N_STEPS];
} Band;

struct QpFlutterTally {
    double point_rate_hz;
    double n_points, sum_hz, first_hz, last_hz;
    QpFlutterFigures figures; /* the counts and times */
    unsigned fault;           /* the flags of the one that is under way */
    Band bands[QP_N_FLUTTER_BANDS];
    QpFlutterSpectrum spectrum;
    QpNoiseFloor noise;
    QpFlutterChart chart;
    QpGroove groove;
};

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

double qp_flutter_mean_hz(const QpFlutterPoint *points, size_t n_points)
{
    return qp_flutter_hz(points, fit_trend(points, n_points).middle);
}

QpFlutterTally *qp_flutter_tally_new(double point_rate_hz)
{
    QpFlutterTally *tally = g_new0(QpFlutterTally, 1);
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

static void count_deviations(QpFlutterTally *tally, const QpFlutterPoint *points, size_t n_points,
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
static void count_faults(QpFlutterTally *tally, const QpFlutterPoint *points, size_t n_points)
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
static void add_spectrum(QpFlutterTally *tally, const QpFlutterPoint *points, size_t n_points,
                         Trend trend)
{
    g_autofree double *deviations = g_new(double, n_points);
    size_t n = 0;
    for (size_t i = 0; i < n_points; i++)
        if (!(points[i].flags & QP_POINT_SETTLING))
            deviations[n++] = detrend(trend, i, points[i].speed);
    qp_flutter_spectrum_add(&tally->spectrum, deviations, n, tally->point_rate_hz);
}

static void add_speed(QpFlutterTally *tally, const QpFlutterPoint *points, size_t n_points,
                      Trend trend)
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

void qp_flutter_tally_add(QpFlutterTally *tally, const QpFlutterPoint *points, size_t n_points)
{
    Trend trend = fit_trend(points, n_points);
    if (!isfinite(trend.middle))
        return;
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

double qp_flutter_tally_measured_s(const QpFlutterTally *tally)
{
    return tally->bands[QP_BAND_WEIGHTED].n_points / tally->point_rate_hz;
}

void qp_flutter_tally_warn(QpFlutterTally *tally, unsigned warnings)
{
    tally->figures.warnings |= warnings;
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

static double nearest_nominal_hz(double carrier_hz)
{
    double nominal_hz = carrier_hz < sqrt(3000.0 * 3150) ? 3000 : 3150;
    return fabs(carrier_hz / nominal_hz - 1) <= 0.05 ? nominal_hz : NAN;
}

static double floor_hz(const QpFlutterTally *tally, QpFlutterBand band)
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

static QpDeviation deviation_in(const QpFlutterTally *tally, QpFlutterBand b, double carrier_hz)
{
    const Band *band = &tally->bands[b];
    double rms = sqrt(band->sum_of_squares / band->n_points);
    double floor_rms = 100 * floor_hz(tally, b) / carrier_hz;
    return (QpDeviation){two_sigma(band), band->highest, rms, floor_rms,
                         rms < qp_gain(noise_margin_db) * floor_rms};
}

QpFlutterFigures qp_flutter_tally_figures(const QpFlutterTally *tally, double nominal_hz)
{
    QpFlutterFigures figures = tally->figures;
    figures.measured_s = qp_flutter_tally_measured_s(tally);
    gboolean is_enough = figures.measured_s >= QP_FLUTTER_LEAST_S;
    figures.carrier_hz = is_enough ? tally->sum_hz / tally->n_points : NAN;
    figures.nominal_hz = nominal_hz > 0 ? nominal_hz : nearest_nominal_hz(figures.carrier_hz);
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

QpFlutterPicture *qp_flutter_tally_picture(const QpFlutterTally *tally, double nominal_hz)
{
    QpFlutterPicture *picture = g_atomic_rc_box_new(QpFlutterPicture);
    picture->figures = qp_flutter_tally_figures(tally, nominal_hz);
    picture->chart = tally->chart;
    qp_flutter_chart_finish(&picture->chart, picture->figures.carrier_hz);
    picture->groove = tally->groove;
    picture->bin_hz = tally->spectrum.bin_hz;
    for (size_t bin = 0; bin < QP_FLUTTER_BINS; bin++)
        picture->spectrum[bin] = qp_flutter_spectrum_percent(&tally->spectrum, bin);
    return picture;
}
