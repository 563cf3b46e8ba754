/* The figures of IEC 386. */
#include "analysis/flutter/figures.h"

#include <math.h>

#include "analysis/flutter/filters.h"
#include "dsp/error.h"

/* Sizes of deviation are counted in steps of 0.1 %, from 1e-10 % up to 100 %. */
enum {
    STEPS_PER_E = 1000,
    N_STEPS = 28 * STEPS_PER_E
};
static const double least_percent = 1e-10;

typedef struct {
    double n_points, sum_of_squares, highest;
    guint32 counts[N_STEPS];
} Band;

struct QpFlutterTally {
    double point_rate_hz;
    double n_points, sum_hz, first_hz, last_hz;
    QpFlutterFigures figures; /* the counts and times */
    Band bands[QP_N_FLUTTER_BANDS];
};

/* A least-squares line under a Hann window, which wow of a few cycles hardly tilts. */
QpSpeedTrend qp_speed_trend(const QpFlutterPoint *points, size_t n_points)
{
    size_t first = 0;
    while (first < n_points && points[first].flags & QP_POINT_SETTLING)
        first++;
    double w = 0, wx = 0, wxx = 0, wy = 0, wxy = 0;
    for (size_t i = first; i < n_points; i++) {
        double x = (double)i - (double)(n_points - 1) / 2;
        double root = sin(M_PI * ((double)(i - first) + 0.5) / (double)(n_points - first));
        double weight = points[i].flags & QP_POINT_DROPOUT ? 0 : root * root;
        w += weight;
        wx += weight * x;
        wxx += weight * x * x;
        wy += weight * points[i].speed;
        wxy += weight * x * points[i].speed;
    }
    double slope = (w * wxy - wx * wy) / (w * wxx - wx * wx);
    return (QpSpeedTrend){(wy - slope * wx) / w, slope};
}

QpFlutterTally *qp_flutter_tally_new(double point_rate_hz)
{
    QpFlutterTally *tally = g_new0(QpFlutterTally, 1);
    tally->point_rate_hz = point_rate_hz;
    tally->figures.first_s = tally->figures.last_s = NAN;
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
                             QpSpeedTrend trend)
{
    QpFlutterNeedle at_rest = qp_flutter_needle(tally->point_rate_hz);
    QpFlutterNeedle needles[] = {at_rest, at_rest, at_rest};
    double scale = 1 / (1 + trend.middle / 100);
    for (size_t i = 0; i < n_points; i++) {
        const QpFlutterPoint *point = &points[i];
        if (point->flags & QP_POINT_SETTLING)
            continue;
        double line = trend.middle + trend.slope * ((double)i - (double)(n_points - 1) / 2);
        double deviations[] = {point->speed - line, point->wow - line, point->flutter};
        for (size_t b = 0; b < G_N_ELEMENTS(needles); b++) {
            double needle = qp_flutter_needle_step(&needles[b], scale * deviations[b]);
            if (!(point->flags & (QP_POINT_MENDED | QP_POINT_SHAKEN)))
                count(&tally->bands[QP_BAND_UNWEIGHTED + b], scale * deviations[b], needle);
        }
        if (point->flags & (QP_POINT_MENDED | QP_POINT_SHAKEN))
            tally->figures.left_out_s += 1 / tally->point_rate_hz;
        else
            count(&tally->bands[QP_BAND_WEIGHTED], scale * point->weighted,
                  scale * point->quasi_peak);
    }
}

static void count_faults(QpFlutterFigures *figures, const QpFlutterPoint *points, size_t n_points)
{
    unsigned fault = 0;
    for (size_t i = 0; i < n_points; i++) {
        if (points[i].flags & QP_POINT_MENDED) {
            fault |= points[i].flags;
            continue;
        }
        if (fault && !(points[i].flags & QP_POINT_SETTLING))
            ++*(fault & QP_POINT_DROPOUT ? &figures->n_dropouts : &figures->n_clicks);
        fault = 0;
    }
}

void qp_flutter_tally_add(QpFlutterTally *tally, const QpFlutterPoint *points, size_t n_points)
{
    QpSpeedTrend trend = qp_speed_trend(points, n_points);
    if (!isfinite(trend.middle))
        return;
    double hz_per_percent = points->reference_hz / 100.0, n = (double)n_points;
    double mean_hz = points->reference_hz + hz_per_percent * trend.middle;
    if (tally->n_points == 0) {
        tally->first_hz = mean_hz - hz_per_percent * trend.slope * n / 2;
        tally->figures.first_s = points->time_s;
    } else if (points->flags & QP_POINT_FIRST) {
        tally->figures.n_dropouts++;
        tally->figures.left_out_s += points->time_s - tally->figures.last_s + QP_FLUTTER_SETTLING_S;
    }
    tally->last_hz = mean_hz + hz_per_percent * trend.slope * n / 2;
    tally->figures.last_s = points[n_points - 1].time_s;
    tally->n_points += n;
    tally->sum_hz += n * mean_hz;
    count_deviations(tally, points, n_points, trend);
    count_faults(&tally->figures, points, n_points);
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

QpFlutterFigures qp_flutter_tally_figures(const QpFlutterTally *tally, double nominal_hz)
{
    QpFlutterFigures figures = tally->figures;
    figures.measured_s = tally->bands[QP_BAND_WEIGHTED].n_points / tally->point_rate_hz;
    gboolean is_enough = figures.measured_s >= QP_FLUTTER_LEAST_S;
    figures.carrier_hz = is_enough ? tally->sum_hz / tally->n_points : NAN;
    figures.nominal_hz = nominal_hz > 0 ? nominal_hz : nearest_nominal_hz(figures.carrier_hz);
    figures.speed_error_percent = 100 * (figures.carrier_hz / figures.nominal_hz - 1);
    figures.drift_percent = 100 * (tally->last_hz - tally->first_hz) / figures.carrier_hz;
    for (int b = 0; b < QP_N_FLUTTER_BANDS; b++) {
        const Band *band = &tally->bands[b];
        figures.bands[b] = is_enough ? (QpDeviation){two_sigma(band), band->highest,
                                                     sqrt(band->sum_of_squares / band->n_points)}
                                     : (QpDeviation){NAN, NAN, NAN};
    }
    figures.warnings = figures.n_clicks + figures.n_dropouts ? QP_WARNING_DROPOUT : 0;
    figures.warnings |= !is_enough && tally->n_points > 0 ? QP_WARNING_SHORT : 0;
    return figures;
}
