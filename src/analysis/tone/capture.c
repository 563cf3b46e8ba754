/* From a capture's samples to the spectrum that is read: what to keep, and what to warn of. */
#include "analysis/tone/reading.h"

#include "analysis/dropout/detector.h"
#include "analysis/spectrum/periodogram.h"
#include "analysis/tone/steady_part.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"
#include "dsp/statistics.h"
#include "meter/overs.h"

/* A lobe is then 15 Hz wide, so the harmonics of 20 Hz stay apart. */
static const double record_s = 4.0 / 3;
static const double least_s = 0.1, short_s = 0.4, steady_s = 1;
/* A record is disturbed if its residual is this many times the lowest, and above our floor. */
static const double disturbed_ratio = 4, own_floor = 1e-17;
static const double settled_db = 0.01;
/* A level that drifts by more is unsettled, and a frequency that moves by this share is a sweep. */
static const double drift_db = 0.2, sweep_share = 0.1;

typedef struct {
    double tone_db;
    double residual; /* in band, beside the tone */
} Record;

/* The second strongest lobe is left out too, in case this is a twin-tone. */
static Record judge(const QpPower *power, double edge_hz)
{
    g_autofree QpPower *rest = qp_power_copy(power);
    QpLobe tone = qp_power_remove(rest, qp_power_strongest(rest, 8, INFINITY).hz);
    qp_power_remove(rest, qp_power_strongest(rest, 8, INFINITY).hz);
    return (Record){qp_power_db(tone.power),
                    qp_power_band(rest, QP_LOWEST_BAND_HZ, edge_hz, QP_WEIGHTING_NONE) /
                        tone.power};
}

/* How far a tone moves from record to record. */
static double movement_hz(const GPtrArray *series, double tone_hz)
{
    g_autofree double *hz = g_new0(double, series->len);
    for (unsigned i = 0; i < series->len; i++)
        hz[i] = qp_power_strongest(series->pdata[i], tone_hz * (1 - 2 * sweep_share),
                                   tone_hz * (1 + 2 * sweep_share))
                    .hz;
    return qp_range(hz, series->len);
}

/* Records at either end are left out while the equipment settles. Disturbed ones between stay in.
 */
static QpPower *average_settled(const GPtrArray *series, double edge_hz, unsigned *warnings)
{
    unsigned n = series->len, first = 0, end = n;
    g_autofree double *levels_db = g_new0(double, n), *residuals = g_new0(double, n);
    for (unsigned i = 0; i < n; i++) {
        Record record = judge(series->pdata[i], edge_hz);
        levels_db[i] = record.tone_db;
        residuals[i] = record.residual;
    }
    double limit = disturbed_ratio * qp_quantile(residuals, n, 0) + own_floor;
    double level_db = qp_median(levels_db, n);
    while (first + 1 < end && residuals[first] > limit)
        first++;
    while (first + 1 < end && residuals[end - 1] > limit)
        end--;
    gboolean is_unsettled = 2 * (end - first) < n;
    for (unsigned i = first; i < end; i++)
        is_unsettled |= residuals[i] > limit;
    while (first < n / 4 && first + 1 < end && fabs(levels_db[first] - level_db) > settled_db)
        first++;
    while (n - end < n / 4 && first + 1 < end && fabs(levels_db[end - 1] - level_db) > settled_db)
        end--;
    is_unsettled |= qp_range(levels_db + first, end - first) > drift_db;
    *warnings |= is_unsettled ? QP_WARNING_UNSETTLED : 0;
    return qp_periodogram_mean(series, first, end);
}

/* A high tone may have no three samples in a row at full scale, but it is then too big to fit. */
gboolean qp_tone_is_clipped(const double *samples, size_t n_frames, double crest)
{
    double peak = qp_peak(samples, n_frames);
    return peak >= QP_FULL_SCALE && ((peak <= 1 && qp_db(crest) > 0.01) ||
                                     qp_overs_find(&(QpOverFinder){0}, samples, n_frames).flat);
}

static gboolean is_clipped(const double *samples, size_t n_frames, const QpToneReading *reading)
{
    double crest = fabs(reading->dc) + qp_gain(reading->level_dbfs);
    crest += isnan(reading->upper_dbfs) ? 0 : qp_gain(reading->upper_dbfs);
    return qp_tone_is_clipped(samples, n_frames, crest);
}

static void read_part(QpToneReading *reading, const double *samples, QpPart part, double rate_hz,
                      const QpToneSettings *settings)
{
    samples += part.first;
    g_autoptr(QpPeriodogram) periodogram =
        qp_periodogram_new(MIN(part.n_frames, (size_t)round(record_s * rate_hz)), rate_hz);
    g_autoptr(GPtrArray) series = qp_periodogram_series(periodogram, samples, part.n_frames);
    g_autofree QpPower *power = average_settled(series, settings->band_edge_hz, &part.warnings);
    qp_tone_read_power(reading, power, 0, settings);
    double moved_hz =
        reading->kind == QP_TONE_SINGLE ? movement_hz(series, reading->frequency_hz) : 0;
    part.warnings |= moved_hz > QP_TONE_LOBE_BINS * power->bin_hz ? QP_WARNING_UNSETTLED : 0;
    if (reading->kind == QP_TONE_NONE || moved_hz > sweep_share * reading->frequency_hz) {
        g_autofree QpPower *all = qp_periodogram_mean(series, 0, series->len);
        qp_tone_read_power(reading, all, -1, settings);
        part.warnings = 0;
    }
    reading->first = part.first;
    reading->n_frames = part.n_frames;
    reading->dc = qp_dc_of(samples, part.n_frames);
    reading->warnings |= part.warnings;
    reading->warnings |= (double)part.n_frames < short_s * rate_hz ? QP_WARNING_SHORT : 0;
    reading->warnings |= is_clipped(samples, part.n_frames, reading) ? QP_WARNING_CLIPPED : 0;
}

/* Once the frequency is known, its phase may show a dropout that the samples did not. */
static void read_in_phase(QpToneReading *reading, const double *samples, QpPart part,
                          double rate_hz, const QpToneSettings *settings)
{
    read_part(reading, samples, part, rate_hz, settings);
    if (reading->kind == QP_TONE_NONE)
        return;
    QpPart inner = qp_part_by_phase(
        (QpToneCapture){samples + part.first, part.n_frames, reading->frequency_hz, rate_hz});
    inner.first += part.first;
    inner.warnings |= part.warnings;
    if (inner.n_frames < part.n_frames && (double)inner.n_frames >= least_s * rate_hz)
        read_part(reading, samples, inner, rate_hz, settings);
    else
        reading->warnings |= inner.warnings;
    if (reading->kind != QP_TONE_NONE &&
        qp_tone_has_repeated_dropouts((QpToneCapture){samples + reading->first, reading->n_frames,
                                                      reading->frequency_hz, rate_hz},
                                      0))
        reading->warnings |= QP_WARNING_DROPOUT;
}

void qp_tone_read(QpToneReading *reading, const double *samples, size_t n_frames, double rate_hz,
                  const QpToneSettings *settings)
{
    QpPart part = qp_steady_find(samples, n_frames, rate_hz);
    if ((double)part.n_frames >= least_s * rate_hz) {
        read_in_phase(reading, samples, part, rate_hz, settings);
    } else {
        qp_tone_reading_init(reading);
        reading->warnings = part.warnings;
    }
}

void qp_tone_read_unsteady(QpToneReading *reading, const double *samples, size_t n_frames,
                           double rate_hz, const QpToneSettings *settings)
{
    if (reading->kind != QP_TONE_NONE || (double)n_frames < short_s * rate_hz ||
        (double)reading->n_frames >= fmin(steady_s * rate_hz, (double)n_frames / 2))
        return;
    /* Short records leave little of either end under the window's skirts. */
    g_autoptr(QpPeriodogram) periodogram =
        qp_periodogram_new(MIN(n_frames / 4, (size_t)round(record_s * rate_hz)), rate_hz);
    g_autofree QpPower *power = qp_periodogram_average(periodogram, samples, n_frames);
    qp_tone_read_power(reading, power, -1, settings);
    reading->n_frames = n_frames;
    reading->dc = qp_dc_of(samples, n_frames);
    reading->warnings |= isfinite(reading->wideband_dbfs) ? QP_WARNING_UNSETTLED : 0;
    reading->warnings |= qp_tone_is_clipped(samples, n_frames, 0) ? QP_WARNING_CLIPPED : 0;
}
