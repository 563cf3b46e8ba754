/* The analyser's readings, as a table and as JSON. */
#include "report/tone_report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/number_format.h"
#include "dsp/decibels.h"

static const struct {
    const char *id, *name;
} weightings[] = {
    [QP_WEIGHTING_NONE] = {"none", N_("unweighted")},
    [QP_WEIGHTING_CCIR_RMS] = {"ccir-rms", N_("CCIR-RMS weighted")},
    [QP_WEIGHTING_A] = {"a", N_("A-weighted")},
    [QP_WEIGHTING_468] = {"468", N_("468-weighted")},
};

static const char *const kinds[] = {[QP_TONE_NONE] = "none",
                                    [QP_TONE_SINGLE] = "tone",
                                    [QP_TONE_CLOSE_TWIN] = "twin-tone",
                                    [QP_TONE_SPREAD_TWIN] = "spread-tone",
                                    [QP_TONE_MULTITONE] = "multitone"};

#define AT(member) G_STRUCT_OFFSET(QpToneReading, member)

typedef struct {
    const char *key, *name;
    glong offset;
    const char *unit;
    int decimals;
    double factor;         /* for the table; JSON takes only its sign */
    const char *noise_key; /* for a QpComponent */
} Figure;

/* clang-format off */
static const Figure figures[] = {
    {"frequency_hz", N_("Frequency"), AT(frequency_hz), "Hz", 3, 1, NULL},
    {"level_dbfs", N_("Level"), AT(level_dbfs), "dBFS", 3, 1, NULL},
    {"upper_hz", N_("Upper frequency"), AT(upper_hz), "Hz", 3, 1, NULL},
    {"upper_dbfs", N_("Upper level"), AT(upper_dbfs), "dBFS", 3, 1, NULL},
    {"gain_db", N_("Gain against the first"), AT(gain_db), "dB", 3, 1, NULL},
    {"phase_degrees", N_("Phase against the first"), AT(phase_degrees), "°", 2, 1, NULL},
    {"imd_db", N_("Intermodulation"), AT(imd), "dB", 1, 1, "imd_is_noise"},
    {"thdn_db", N_("THD+N"), AT(thdn_db), "dB", 1, 1, NULL},
    {"sinad_db", N_("SINAD"), AT(thdn_db), "dB", 1, -1, NULL},
    {"effective_bits", N_("Effective bits"), AT(effective_bits), "", 1, 1, NULL},
    {"thd_db", N_("THD"), AT(thd), "dB", 1, 1, "thd_is_noise"},
    {"spurious_db", N_("Largest spur"), AT(spurious), "dB", 1, 1, "spurious_is_noise"},
    {"spurious_hz", N_("Its frequency"), AT(spurious_hz), "Hz", 1, 1, NULL},
    {"residual_dbfs", N_("Residual"), AT(residual_dbfs), "dBFS", 1, 1, NULL},
    {"notch_width_hz", N_("Notch for wow"), AT(notch_width_hz), "Hz", 0, 1, NULL},
    {"wideband_dbfs", N_("Wideband"), AT(wideband_dbfs), "dBFS", 2, 1, NULL},
    {"in_band_dbfs", N_("In band"), AT(in_band_dbfs), "dBFS", 2, 1, NULL},
    {"out_of_band_dbfs", N_("Out of band"), AT(out_of_band_dbfs), "dBFS", 2, 1, NULL},
    {"ccir_rms_dbfs", N_("In band, CCIR-RMS"), AT(ccir_rms_dbfs), "dBFS", 2, 1, NULL},
    {"a_weighted_dbfs", N_("In band, A-weighted"), AT(a_weighted_dbfs), "dBFS", 2, 1, NULL},
    {"dc", N_("DC, of full scale"), AT(dc), "%", 4, 100, NULL},
};
/* clang-format on */

const char *qp_weighting_id(QpWeighting weighting)
{
    return weightings[weighting].id;
}

const char *qp_weighting_name(QpWeighting weighting)
{
    return _(weightings[weighting].name);
}

char *qp_tone_conditions(const QpToneSettings *settings, double rate_hz)
{
    g_autofree char *notch = settings->notch_q > 0
                                 ? g_strdup_printf(_("notch of Q %g"), settings->notch_q)
                                 : g_strdup(_("window-width notch"));
    g_autofree char *filters = g_strdup_printf(_("%g Hz to %g kHz, %s, %s"), QP_LOWEST_BAND_HZ,
                                               fmin(settings->band_edge_hz, rate_hz / 2) / 1000,
                                               qp_weighting_name(settings->weighting), notch);
    return settings->frequency_hz > 0 ? g_strdup_printf(_("%s, the line nearest to %g Hz"), filters,
                                                        settings->frequency_hz)
                                      : g_steal_pointer(&filters);
}

char *qp_tone_frequency_fault(const QpToneSettings *settings, double rate_hz)
{
    if (settings->frequency_hz < rate_hz / 2)
        return NULL;
    return g_strdup_printf(
        _("There can be no tone at %g Hz: this audio ends at %g Hz, half its rate."),
        settings->frequency_hz, rate_hz / 2);
}

char *qp_tone_caution(const QpToneReading *readings, unsigned n_channels, unsigned first_channel)
{
    g_autoptr(GString) channels = g_string_new(NULL);
    unsigned n_faint = 0;
    for (unsigned c = 0; c < n_channels; c++)
        if (readings[c].level_dbfs < QP_FAINT_TONE_DBFS)
            g_string_append_printf(channels, "%s%u", n_faint++ ? ", " : "", first_channel + c + 1);
    if (n_faint == 0)
        return NULL;
    return g_strdup_printf(
        ngettext("The tone on channel %s is below %.0f dBFS. It may be only a spur or hum.",
                 "The tones on channels %s are below %.0f dBFS. They may be only spurs or hum.",
                 n_faint),
        channels->str, QP_FAINT_TONE_DBFS);
}

/* "-100.0 dB", or "< -140.2 dB" for what is lost in the noise. */
static char *format_component(QpComponent component)
{
    g_autofree char *number = qp_format_number(component.db, 1, "dB");
    return g_strconcat(component.is_noise ? "< " : "", number, NULL);
}

/* A QpComponent begins with its figure. */
static double value_of(const Figure *figure, const QpToneReading *reading)
{
    return G_STRUCT_MEMBER(double, reading, figure->offset);
}

static gboolean add_figure_row(QpTable *table, const Figure *figure, const QpToneReading *readings,
                               unsigned n_channels)
{
    unsigned n_values = 0;
    for (unsigned c = 0; c < n_channels; c++)
        n_values += !isnan(value_of(figure, &readings[c]));
    gboolean is_comparison = figure->offset == AT(gain_db) || figure->offset == AT(phase_degrees);
    if (n_values <= (is_comparison ? 1 : 0))
        return FALSE;
    qp_table_add_keyed_row(table, figure->key);
    qp_table_add(table, _(figure->name));
    for (const QpToneReading *reading = readings; reading < readings + n_channels; reading++)
        qp_table_take(table,
                      figure->noise_key
                          ? format_component(G_STRUCT_MEMBER(QpComponent, reading, figure->offset))
                          : qp_format_number(figure->factor * value_of(figure, reading),
                                             figure->decimals, figure->unit));
    return TRUE;
}

/* Three significant digits. */
static void add_percent_row(QpTable *table, const QpToneReading *readings, unsigned n_channels)
{
    qp_table_add_row(table, _("THD+N, per cent"));
    for (unsigned c = 0; c < n_channels; c++) {
        double percent = 100 * qp_gain(readings[c].thdn_db);
        int decimals = (int)fmin(2 - floor(log10(percent)), 12);
        qp_table_take(table, qp_format_number(percent, decimals, "%"));
    }
}

static void add_harmonic_rows(QpTable *table, const QpToneReading *readings, unsigned n_channels,
                              unsigned most)
{
    unsigned n_rows = 0;
    for (unsigned c = 0; c < n_channels; c++)
        n_rows = MAX(n_rows, MIN(most, readings[c].n_harmonics));
    for (unsigned i = 0; i < n_rows; i++) {
        qp_table_add_keyed_row(table, "harmonics_db");
        qp_table_take(table, g_strdup_printf(_("Harmonic %u"), i + 2));
        for (unsigned c = 0; c < n_channels; c++)
            qp_table_take(table, format_component(i < readings[c].n_harmonics
                                                      ? readings[c].harmonics[i]
                                                      : (QpComponent){NAN, FALSE}));
    }
}

/* It says why there are so few figures. */
static void add_multitone_row(QpTable *table, const QpToneReading *readings, unsigned n_channels)
{
    gboolean has_multitone = FALSE;
    for (unsigned c = 0; c < n_channels; c++)
        has_multitone |= readings[c].kind == QP_TONE_MULTITONE;
    if (!has_multitone)
        return;
    qp_table_add_keyed_row(table, "signal");
    qp_table_add(table, _("Signal"));
    for (unsigned c = 0; c < n_channels; c++)
        qp_table_add(table, readings[c].kind == QP_TONE_MULTITONE ? _("multitone") : "");
}

QpTable *qp_tone_table(const QpToneReading *readings, unsigned n_channels, unsigned most_harmonics)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 1);
    qp_table_add_row(table, _("Channel"));
    for (unsigned c = 0; c < n_channels; c++)
        qp_table_take(table, g_strdup_printf("%u", c + 1));
    add_multitone_row(table, readings, n_channels);
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++) {
        if (!add_figure_row(table, &figures[i], readings, n_channels))
            continue;
        if (g_str_equal(figures[i].key, "thdn_db"))
            add_percent_row(table, readings, n_channels);
        if (figures[i].offset == AT(thd))
            add_harmonic_rows(table, readings, n_channels, most_harmonics);
    }
    return table;
}

static void add_channel(JsonBuilder *json, const QpToneReading *reading, double rate_hz)
{
    qp_json_begin_object(json, NULL);
    qp_json_text(json, "signal", kinds[reading->kind]);
    qp_json_number(json, "seconds", (double)reading->n_frames / rate_hz);
    for (const Figure *figure = figures; figure < figures + G_N_ELEMENTS(figures); figure++) {
        qp_json_number(json, figure->key, copysign(1, figure->factor) * value_of(figure, reading));
        if (figure->noise_key)
            qp_json_flag(json, figure->noise_key,
                         G_STRUCT_MEMBER(QpComponent, reading, figure->offset).is_noise);
    }
    qp_json_begin_array(json, "harmonics_db");
    for (unsigned i = 0; i < reading->n_harmonics; i++)
        qp_json_number(json, NULL, reading->harmonics[i].db);
    json_builder_end_array(json);
    qp_json_begin_array(json, "harmonics_are_noise");
    for (unsigned i = 0; i < reading->n_harmonics; i++)
        qp_json_flag(json, NULL, reading->harmonics[i].is_noise);
    json_builder_end_array(json);
    qp_json_warnings(json, reading->warnings);
    json_builder_end_object(json);
}

void qp_tone_add_json(JsonBuilder *json, const QpToneReading *readings, unsigned n_channels,
                      const QpToneSettings *settings, double rate_hz)
{
    qp_json_count(json, "rate", (guint64)rate_hz);
    qp_json_number(json, "band_low_hz", QP_LOWEST_BAND_HZ);
    qp_json_number(json, "band_edge_hz", fmin(settings->band_edge_hz, rate_hz / 2));
    qp_json_text(json, "weighting", qp_weighting_id(settings->weighting));
    qp_json_number(json, "notch_q", settings->notch_q > 0 ? settings->notch_q : NAN);
    qp_json_begin_array(json, "channels");
    for (unsigned c = 0; c < n_channels; c++)
        add_channel(json, &readings[c], rate_hz);
    json_builder_end_array(json);
}
