/* The figures that a tone's spectrum gives. */
#include "analysis/tone/reading.h"

#include "analysis/tone/lines.h"
#include "base/warning.h"
#include "dsp/decibels.h"

/* A component is noise unless its lobe holds this many times what noise would put there. */
static const double noise_ratio = 4;
/* The window leaks at −220 dB. */
static const double own_floor_db = -200;

void qp_tone_reading_init(QpToneReading *reading)
{
    const QpComponent none = {NAN, FALSE};
    *reading = (QpToneReading){.band_edge_hz = NAN,
                               .wideband_dbfs = NAN,
                               .in_band_dbfs = NAN,
                               .out_of_band_dbfs = NAN,
                               .ccir_rms_dbfs = NAN,
                               .a_weighted_dbfs = NAN,
                               .dc = NAN,
                               .frequency_hz = NAN,
                               .level_dbfs = NAN,
                               .upper_hz = NAN,
                               .upper_dbfs = NAN,
                               .imd = none,
                               .residual_dbfs = NAN,
                               .thdn_db = NAN,
                               .notch_width_hz = NAN,
                               .effective_bits = NAN,
                               .thd = none,
                               .spurious = none,
                               .spurious_hz = NAN,
                               .gain_db = NAN,
                               .phase_degrees = NAN};
}

/* A spectrum from which components are taken one by one. Each counts whole in the band or not at
 * all, even where an edge of the band cuts its lobe. */
typedef struct {
    QpPower *rest;
    double edge_hz, top_hz;
    double wander, most_spread_hz; /* a lobe widens with the wander, but not into the next */
    double inside[QP_WEIGHTING_468 + 1], outside; /* of what has been taken */
} Components;

static gboolean is_in_band(const Components *parts, double hz)
{
    /* The allowance is for a tone at the very edge, from a clock that is a little out. */
    return hz > QP_LOWEST_BAND_HZ * 0.999 && hz < parts->edge_hz * 1.0006;
}

static double spread_at(const Components *parts, double hz)
{
    return fmin(QP_WANDER_REACH * parts->wander * hz, parts->most_spread_hz);
}

static QpLobe take(Components *parts, double hz, double spread_hz)
{
    qp_power_set_spread(parts->rest, spread_hz);
    QpLobe lobe = qp_power_remove(parts->rest, hz);
    qp_power_set_spread(parts->rest, 0);
    for (QpWeighting w = 0; w <= QP_WEIGHTING_468 && is_in_band(parts, hz); w++)
        parts->inside[w] += lobe.power * pow(qp_weighting_gain(w, hz), 2);
    parts->outside += !is_in_band(parts, hz) && hz > parts->edge_hz ? lobe.power : 0;
    return lobe;
}

static double in_band(const Components *parts, QpWeighting weighting)
{
    return parts->inside[weighting] +
           qp_power_band(parts->rest, QP_LOWEST_BAND_HZ, parts->edge_hz, weighting);
}

static void read_meters(QpToneReading *reading, const Components *parts)
{
    reading->in_band_dbfs = qp_power_db(in_band(parts, QP_WEIGHTING_NONE));
    reading->ccir_rms_dbfs = qp_power_db(in_band(parts, QP_WEIGHTING_CCIR_RMS));
    reading->a_weighted_dbfs = qp_power_db(in_band(parts, QP_WEIGHTING_A));
    if (parts->edge_hz < parts->top_hz)
        reading->out_of_band_dbfs =
            qp_power_db(parts->outside +
                        qp_power_band(parts->rest, parts->edge_hz, INFINITY, QP_WEIGHTING_NONE));
}

static double lobe_hz(const QpPower *power)
{
    return (double)power->n_lobe * power->bin_hz;
}

/* Takes the tone, or both of a twin-tone, out of the spectrum. */
static void read_tones(QpToneReading *reading, Components *parts, QpToneLines lines)
{
    gboolean is_single = lines.kind == QP_TONE_SINGLE;
    double spacing_hz = fmin(lines.hz, lines.upper_hz - lines.hz);
    parts->wander = reading->wander = lines.wander;
    parts->most_spread_hz = spacing_hz / 2 - lobe_hz(parts->rest);
    qp_power_set_spread(parts->rest, spread_at(parts, lines.hz));
    reading->frequency_hz = qp_power_lobe(parts->rest, lines.hz).hz;
    double spread_hz = is_single ? qp_tone_notch_spread_hz(lines) : spread_at(parts, lines.hz);
    g_autofree QpPower *hum = qp_hum_take_from_notch(parts->rest, lines);
    QpLobe tone = take(parts, lines.hz, spread_hz);
    for (size_t k = 0; k < hum->n_bins; k++)
        parts->rest->bins[k] += hum->bins[k];
    reading->notch_width_hz =
        is_single && spread_hz > 0 ? 2 * (spread_hz + lobe_hz(parts->rest)) : NAN;
    reading->level_dbfs = qp_power_db(tone.power);
    reading->warnings |= lines.is_guess ? QP_WARNING_AMBIGUOUS : 0;
    if (is_single)
        return;
    QpLobe upper = take(parts, lines.upper_hz, spread_at(parts, lines.upper_hz));
    reading->upper_hz = upper.hz;
    reading->upper_dbfs = qp_power_db(upper.power);
    /* The upper tone then runs into the products beside it. */
    if (QP_WANDER_REACH * lines.wander * upper.hz > spacing_hz / 2)
        reading->warnings |= QP_WARNING_UNSETTLED;
}

typedef struct {
    double power, noise;
} Sum;

QpComponent qp_component_of(double power, double noise)
{
    return (QpComponent){qp_power_db(power), power < noise_ratio * noise};
}

static QpComponent component(Sum sum, double reference_dbfs)
{
    QpComponent found = qp_component_of(sum.power, sum.noise);
    found.db -= reference_dbfs;
    found.is_noise |= found.db < own_floor_db;
    return found;
}

static Sum take_product(Components *parts, double hz, Sum *total)
{
    qp_power_set_spread(parts->rest, spread_at(parts, hz));
    double noise = qp_power_lobe_noise(parts->rest, hz);
    Sum sum = {take(parts, hz, spread_at(parts, hz)).power, noise};
    *total = (Sum){total->power + sum.power, total->noise + sum.noise};
    return sum;
}

static void read_harmonics(QpToneReading *reading, Components *parts)
{
    Sum total = {0};
    double hz = reading->frequency_hz;
    for (unsigned order = 2; order * hz < parts->edge_hz * 1.0006; order++) {
        Sum one = take_product(parts, order * hz, &total);
        if (reading->n_harmonics < QP_MAX_HARMONICS)
            reading->harmonics[reading->n_harmonics++] = component(one, reading->level_dbfs);
    }
    if (reading->n_harmonics > 0)
        reading->thd = component(total, reading->level_dbfs);
    if (hz < 2 * lobe_hz(parts->rest))
        reading->warnings |= QP_WARNING_SHORT;
}

/* The products of the second and third order that are in the band. */
static void read_intermodulation(QpToneReading *reading, Components *parts)
{
    double low = reading->frequency_hz, high = reading->upper_hz;
    gboolean is_close = reading->kind == QP_TONE_CLOSE_TWIN;
    const double products_hz[2][4] = {{high - low, high + low, high - 2 * low, high + 2 * low},
                                      {high - low, 2 * low - high, 2 * high - low, NAN}};
    Sum total = {0};
    for (size_t i = 0; i < 4; i++)
        if (is_in_band(parts, products_hz[is_close][i]))
            take_product(parts, products_hz[is_close][i], &total);
    reading->imd = component(total, is_close ? reading->level_dbfs : reading->upper_dbfs);
}

static void read_products(QpToneReading *reading, Components *parts)
{
    (reading->kind == QP_TONE_SINGLE ? read_harmonics : read_intermodulation)(reading, parts);
    QpLobe spur = qp_power_strongest(parts->rest, QP_LOWEST_BAND_HZ, parts->edge_hz);
    reading->spurious_hz = spur.power > 0 ? spur.hz : NAN;
    reading->spurious = component((Sum){spur.power, qp_power_lobe_noise(parts->rest, spur.hz)},
                                  reading->level_dbfs);
    if (reading->thd.is_noise || reading->imd.is_noise)
        reading->warnings |= QP_WARNING_NOISE_LIMITED;
}

/* A tone whose lobe an edge of the band cuts counts whole, or not at all. Noise is cut as it is. */
static void take_edge_tones(Components *parts)
{
    const double edges_hz[] = {QP_LOWEST_BAND_HZ, parts->edge_hz},
                 reach_hz = lobe_hz(parts->rest) / 2;
    for (size_t i = 0; i < G_N_ELEMENTS(edges_hz); i++) {
        QpLobe lobe =
            qp_power_strongest(parts->rest, edges_hz[i] - reach_hz, edges_hz[i] + reach_hz);
        if (fabs(lobe.hz - edges_hz[i]) < reach_hz && qp_lobe_stands_out(parts->rest, lobe))
            take(parts, lobe.hz, 0);
    }
}

static void read_residual(QpToneReading *reading, const Components *toneless,
                          const QpToneSettings *settings)
{
    g_autofree QpPower *rest = qp_power_copy(toneless->rest);
    Components parts = {rest, toneless->edge_hz, .top_hz = toneless->top_hz};
    if (settings->notch_q > 0)
        qp_power_notch(rest, reading->frequency_hz, settings->notch_q);
    take_edge_tones(&parts);
    reading->residual_dbfs = qp_power_db(in_band(&parts, settings->weighting));
    /* A tone outside the band is still what the residual is measured against. */
    double total_dbfs = fmax(reading->in_band_dbfs, reading->level_dbfs);
    if (reading->kind == QP_TONE_SINGLE) {
        reading->thdn_db = reading->residual_dbfs - total_dbfs;
        reading->effective_bits = (-reading->residual_dbfs - qp_power_db(1.5)) / qp_db(2);
    }
}

void qp_tone_read_lines(QpToneReading *reading, const QpPower *power, QpToneLines lines,
                        const QpToneSettings *settings)
{
    qp_tone_reading_init(reading);
    g_autofree QpPower *rest = qp_power_copy(power);
    double top_hz = (double)(power->n_bins - 1) * power->bin_hz;
    Components parts = {rest, fmin(settings->band_edge_hz, top_hz), .top_hz = top_hz};
    reading->band_edge_hz = parts.edge_hz;
    reading->wideband_dbfs = qp_power_db(qp_power_band(power, 0, INFINITY, QP_WEIGHTING_NONE));
    reading->kind = lines.kind;
    gboolean has_tone = lines.kind != QP_TONE_NONE && lines.kind != QP_TONE_MULTITONE;
    if (has_tone)
        read_tones(reading, &parts, lines);
    read_meters(reading, &parts);
    if (has_tone) {
        read_residual(reading, &parts, settings);
        read_products(reading, &parts);
    }
}

void qp_tone_read_power(QpToneReading *reading, const QpPower *power, double near_hz,
                        const QpToneSettings *settings)
{
    QpLobe tone = qp_power_strongest(power, near_hz * 0.995, near_hz * 1.005);
    QpToneKind kind = near_hz > 0 && tone.power > 0 ? QP_TONE_SINGLE : QP_TONE_NONE;
    qp_tone_read_lines(reading, power, (QpToneLines){kind, tone.hz, .upper_hz = NAN}, settings);
}
