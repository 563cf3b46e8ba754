/* From the samples of a part to the spectrum that is read: what to keep, and what to warn of. */
#include "analysis/tone/part.h"

#include "analysis/spectrum/periodogram.h"
#include "analysis/tone/lines.h"
#include "analysis/tone/track.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"
#include "dsp/statistics.h"
#include "meter/overs.h"

/* A record is disturbed if its residual is this many times the lowest, and above our floor. */
static const double disturbed_ratio = 4, own_floor = 1e-17;
static const double settled_db = 0.01, held_db = 1;
/* A level or a frequency that drifts by more is unsettled. */
static const double drift_db = 0.2, drift_share = 0.01;
/* This passes changes of pitch at up to 200 Hz. */
static const double flutter_window_s = 0.005;
/* A crest that is rounded to 16 bits is flat for as long as it is within two steps of its top. */
static const double rounding = 2 * (1 - QP_FULL_SCALE);

/* A figure from each record of a series. */
typedef struct {
    unsigned n;
    double *hz, *levels_db;
    double *residuals; /* in band, against the tone */
} Records;

static void records_clear(Records *records)
{
    g_free(records->hz);
    g_free(records->levels_db);
    g_free(records->residuals);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Records, records_clear)

/* The strongest other lobe is left out of the residual too: a twin-tone's other, or hum. Beside a
 * tone that wanders it would leave only the edge of the flutter, which is never steady. */
static Records judge(const GPtrArray *series, QpToneLines lines, double edge_hz)
{
    unsigned n = series->len;
    Records records = {n, g_new0(double, n), g_new0(double, n), g_new0(double, n)};
    for (unsigned i = 0; i < n; i++) {
        g_autofree QpPower *rest = qp_power_copy(series->pdata[i]);
        qp_power_set_spread(rest, qp_tone_notch_spread_hz(lines));
        QpLobe tone = qp_power_remove(rest, lines.hz);
        double other_hz = qp_power_strongest(rest, QP_LOWEST_TONE_HZ, INFINITY).hz;
        qp_power_set_spread(rest, QP_WANDER_REACH * lines.wander * other_hz);
        if (lines.kind != QP_TONE_SINGLE || lines.wander == 0)
            qp_power_remove(rest, other_hz);
        records.hz[i] = tone.hz;
        records.levels_db[i] = qp_power_db(tone.power);
        records.residuals[i] =
            qp_power_band(rest, QP_LOWEST_BAND_HZ, edge_hz, QP_WEIGHTING_NONE) / tone.power;
    }
    return records;
}

/* Records at either end are left out while the equipment settles. Those between all stay. */
static QpPower *average_settled(const GPtrArray *series, const Records *records, unsigned *warnings)
{
    unsigned n = series->len, first = 0, end = n;
    const double *levels_db = records->levels_db, *residuals = records->residuals;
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

/* Whether no flat top is longer than the crest of a low sine that just reaches full scale. */
static gboolean has_round_crests(QpToneCapture tone)
{
    double n_flat = 1 + acos(1 - rounding) * tone.rate_hz / (M_PI * tone.hz);
    for (size_t i = 0, n_equal = 0; i < tone.n_frames; i++) {
        gboolean is_same = i > 0 && tone.samples[i] == tone.samples[i - 1];
        n_equal = is_same && fabs(tone.samples[i]) >= QP_FULL_SCALE ? n_equal + 1 : 1;
        if ((double)n_equal > n_flat)
            return FALSE;
    }
    return TRUE;
}

static gboolean is_clipped(QpToneCapture tone, const QpToneReading *reading)
{
    double crest = fabs(reading->dc) + qp_gain(reading->level_dbfs);
    crest += isnan(reading->upper_dbfs) ? 0 : qp_gain(reading->upper_dbfs);
    return qp_tone_is_clipped(tone.samples, tone.n_frames, crest) &&
           !(reading->kind == QP_TONE_SINGLE && fabs(qp_db(crest)) < 0.01 &&
             has_round_crests(tone));
}

/* A tone that wanders is no line until its wander is known, so it is first sought as a wide one. */
static QpToneLines find_lines(const QpToneInput *input, QpPart part, const QpPower *power)
{
    const QpToneSettings *settings = input->settings;
    QpToneLines wide = qp_tone_choose(power, QP_POOR_WANDER, settings);
    double hz = fmax(wide.hz, wide.upper_hz);
    if (isnan(hz))
        hz = qp_power_strongest(power, QP_LOWEST_BAND_HZ, settings->band_edge_hz).hz;
    double wander = hz > 0 ? qp_tone_wander(qp_tone_in(input, part, hz), flutter_window_s) : 0;
    return qp_tone_choose(power, fmin(wander, QP_MOST_WANDER), settings);
}

static void read_samples(QpToneReading *reading, const QpToneInput *input, QpPart part)
{
    QpToneCapture tone = qp_tone_in(input, part, reading->frequency_hz);
    reading->first = part.first;
    reading->n_frames = part.n_frames;
    reading->dc = qp_dc_of(tone.samples, tone.n_frames);
    reading->warnings |= is_clipped(tone, reading) ? QP_WARNING_CLIPPED : 0;
}

static QpPeriodogram *periodogram_for(const QpToneInput *input, size_t n_most)
{
    size_t n_record = (size_t)round(QP_RECORD_S * input->rate_hz);
    return qp_periodogram_new(MIN(n_most, n_record), input->rate_hz);
}

gboolean qp_tone_read_part(QpToneReading *reading, const QpToneInput *input, QpPart part)
{
    g_autoptr(QpPeriodogram) periodogram = periodogram_for(input, part.n_frames);
    g_autoptr(GPtrArray) series =
        qp_periodogram_series(periodogram, input->samples + part.first, part.n_frames);
    g_autofree QpPower *all = qp_periodogram_mean(series, 0, series->len);
    QpToneLines lines = find_lines(input, part, all);
    gboolean is_held = FALSE;
    if (lines.kind == QP_TONE_NONE) {
        qp_tone_read_lines(reading, all, lines, input->settings);
    } else {
        g_auto(Records) records = judge(series, lines, input->settings->band_edge_hz);
        g_autofree QpPower *power = average_settled(series, &records, &part.warnings);
        qp_tone_read_lines(reading, power, lines, input->settings);
        double most_hz = fmax(QP_TONE_LOBE_BINS * all->bin_hz, drift_share * lines.hz);
        reading->warnings |= part.warnings;
        reading->warnings |= qp_range(records.hz, records.n) > most_hz ? QP_WARNING_UNSETTLED : 0;
        is_held = qp_range(records.levels_db, records.n) < held_db;
    }
    reading->warnings |=
        (double)part.n_frames < QP_SHORT_PART_S * input->rate_hz ? QP_WARNING_SHORT : 0;
    read_samples(reading, input, part);
    return is_held;
}

void qp_tone_read_meters(QpToneReading *reading, const QpToneInput *input, QpPart part,
                         size_t n_record)
{
    g_autoptr(QpPeriodogram) periodogram = periodogram_for(input, n_record);
    g_autofree QpPower *power =
        qp_periodogram_average(periodogram, input->samples + part.first, part.n_frames);
    qp_tone_read_power(reading, power, 0, input->settings);
    read_samples(reading, input, part);
}
