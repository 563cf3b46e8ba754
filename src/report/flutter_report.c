/* Wow and flutter figures, as a table, in words and as JSON. */
#include "report/flutter_report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/number_format.h"
#include "base/warning.h"

static const double least_shown_percent = 1e-6;

static const struct {
    const char *key, *name, *word;
} bands[] = {
    [QP_BAND_WEIGHTED] = {"weighted", N_("Weighted"), N_("weighted")},
    [QP_BAND_UNWEIGHTED] = {"unweighted", N_("Unweighted, 0.1 to 200 Hz"), N_("unweighted")},
    [QP_BAND_WOW] = {"wow", N_("Wow, below 6 Hz"), N_("wow")},
    [QP_BAND_FLUTTER] = {"flutter", N_("Flutter, above 6 Hz"), N_("flutter")},
};

static const struct {
    const char *key, *name, *heading;
    glong offset;
} methods[] = {
    {"two_sigma_percent", N_("two-sigma (Method 1)"), N_("Two-sigma\nMethod 1"),
     G_STRUCT_OFFSET(QpDeviation, two_sigma)},
    {"quasi_peak_percent", N_("quasi-peak (Method 2)"), N_("Quasi-peak\nMethod 2"),
     G_STRUCT_OFFSET(QpDeviation, quasi_peak)},
    {"rms_percent", N_("r.m.s."), N_("WRMS\nor r.m.s."), G_STRUCT_OFFSET(QpDeviation, rms)},
};

static const struct {
    const char *key, *name, *unit;
    int decimals;
    char *(*format)(double value, int decimals, const char *unit);
    glong offset;
} speeds[] = {
    {"carrier_hz", N_("Tone"), "Hz", 2, qp_format_number,
     G_STRUCT_OFFSET(QpFlutterFigures, carrier_hz)},
    {"nominal_hz", N_("Nominal"), "Hz", 2, qp_format_number,
     G_STRUCT_OFFSET(QpFlutterFigures, nominal_hz)},
    {"speed_error_percent", N_("Speed error"), "%", 3, qp_format_signed,
     G_STRUCT_OFFSET(QpFlutterFigures, speed_error_percent)},
    {"drift_percent", N_("Drift, start to end"), "%", 3, qp_format_signed,
     G_STRUCT_OFFSET(QpFlutterFigures, drift_percent)},
};

char *qp_format_percent(double percent)
{
    double decimals = percent > 0 ? 2 - floor(log10(percent / 0.9995)) : 6;
    return qp_format_number(percent, (int)CLAMP(decimals, 1, 6), "%");
}

char *qp_format_flutter_rate(double hz)
{
    return qp_format_number(hz, hz < 10 ? 2 : 1, "Hz");
}

static char *format_deviation(const QpFlutterFigures *figures, size_t band, size_t method)
{
    const QpDeviation *deviation = &figures->bands[band];
    double percent = G_STRUCT_MEMBER(double, deviation, methods[method].offset);
    if (!deviation->is_noise)
        return qp_format_percent(percent);
    g_autofree char *bound = qp_format_percent(fmax(percent, least_shown_percent));
    return g_strconcat("< ", bound, NULL);
}

char *qp_flutter_caution(const QpFlutterFigures *figures)
{
    g_autoptr(GString) words = g_string_new(NULL);
    for (size_t b = 0; b < G_N_ELEMENTS(bands); b++)
        if (figures->bands[b].is_noise)
            g_string_append_printf(words, "%s%s", words->len ? ", " : "", _(bands[b].word));
    return words->len ? g_strdup_printf(_("Within 10 dB of the hiss, so only upper bounds: %s."),
                                        words->str)
                      : NULL;
}

static char *format_speed(const QpFlutterFigures *figures, size_t i)
{
    return speeds[i].format(G_STRUCT_MEMBER(double, figures, speeds[i].offset), speeds[i].decimals,
                            speeds[i].unit);
}

static char *describe_rate(QpFlutterRate rate)
{
    g_autofree char *percent = qp_format_percent(rate.percent);
    g_autofree char *hz = qp_format_flutter_rate(rate.hz);
    return isnan(rate.hz) ? g_steal_pointer(&hz) : g_strdup_printf(_("%s at %s"), percent, hz);
}

static gboolean any_has_rate(const QpFlutterFigures *figures, unsigned n_channels, size_t rank)
{
    for (unsigned c = 0; c < n_channels; c++)
        if (!isnan(figures[c].rates[rank].hz))
            return TRUE;
    return FALSE;
}

QpTable *qp_flutter_table(const QpFlutterFigures *figures, unsigned n_channels)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 2);
    qp_table_add_row(table, _("Channel"), "");
    for (unsigned c = 0; c < n_channels; c++)
        qp_table_take(table, g_strdup_printf("%u", c + 1));
    for (size_t b = 0; b < G_N_ELEMENTS(bands); b++)
        for (size_t m = 0; m < G_N_ELEMENTS(methods); m++) {
            gboolean is_wrms =
                b == QP_BAND_WEIGHTED && methods[m].offset == G_STRUCT_OFFSET(QpDeviation, rms);
            qp_table_add_row(table, m == 0 ? _(bands[b].name) : "",
                             is_wrms ? _("r.m.s. (WRMS)") : _(methods[m].name));
            for (unsigned c = 0; c < n_channels; c++)
                qp_table_take(table, format_deviation(&figures[c], b, m));
        }
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++) {
        qp_table_add_row(table, _(speeds[i].name), "");
        for (unsigned c = 0; c < n_channels; c++)
            qp_table_take(table, format_speed(&figures[c], i));
    }
    for (size_t i = 0; i < QP_N_FLUTTER_RATES && any_has_rate(figures, n_channels, i); i++) {
        qp_table_add_row(table, i == 0 ? _("Strongest rates") : "",
                         i == 0 ? _("peak, unweighted") : "");
        for (unsigned c = 0; c < n_channels; c++)
            qp_table_take(table, describe_rate(figures[c].rates[i]));
    }
    return table;
}

QpTable *qp_flutter_band_table(const QpFlutterFigures *figures)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 1);
    qp_table_add_row(table, "");
    for (size_t m = 0; m < G_N_ELEMENTS(methods); m++)
        qp_table_add(table, _(methods[m].heading));
    for (size_t b = 0; b < G_N_ELEMENTS(bands); b++) {
        qp_table_add_row(table, _(bands[b].name));
        for (size_t m = 0; m < G_N_ELEMENTS(methods); m++)
            qp_table_take(table, format_deviation(figures, b, m));
    }
    return table;
}

QpTable *qp_flutter_speed_table(const QpFlutterFigures *figures)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64);
    qp_table_add_row(table);
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++)
        qp_table_add(table, _(speeds[i].name));
    qp_table_add_row(table);
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++)
        qp_table_take(table, format_speed(figures, i));
    return table;
}

static char *describe_need(const QpFlutterFigures *figures)
{
    if (isnan(figures->first_s))
        return g_strdup(_("There is no test tone. It takes 8 s of steady tone from 1 to 10 kHz, "
                          "usually 3000 or 3150 Hz."));
    return g_strdup_printf(_("Only %.1f s of the tone could be used, and IEC 386 asks for 5 s. "
                             "It takes 8 s without a dropout."),
                           floor(10 * figures->measured_s) / 10);
}

static char *add_faults(const char *span, const QpFlutterFigures *figures)
{
    if (figures->n_clicks + figures->n_dropouts == 0)
        return g_strdup(span);
    return g_strdup_printf(_("%s Left out: %.2f s, for clicks (%u) and dropouts (%u)."), span,
                           figures->left_out_s, figures->n_clicks, figures->n_dropouts);
}

char *qp_flutter_account(const QpFlutterFigures *figures)
{
    if (isnan(figures->carrier_hz))
        return describe_need(figures);
    g_autofree char *span = g_strdup_printf(
        _("Measured over %.1f s, from %.1f to %.1f s, after the lead-in and settling."),
        figures->measured_s, figures->counted_from_s, figures->last_s);
    return add_faults(span, figures);
}

static char *live_account(const QpFlutterFigures *figures, gboolean has_tone)
{
    if (!has_tone)
        return describe_need(figures);
    if (isnan(figures->carrier_hz))
        return g_strdup_printf(_("IEC 386 asks for 5 s of settled tone. So far there is %.0f s."),
                               floor(figures->measured_s));
    g_autofree char *span = g_strdup_printf(_("Measured over the last %.0f s."),
                                            figures->last_s - figures->counted_from_s);
    return add_faults(span, figures);
}

QpFlutterPicture *qp_flutter_reading_picture(const QpFlutterReading *reading)
{
    gboolean has_figures =
        reading && reading->has_tone && !isnan(reading->picture->figures.carrier_hz);
    return has_figures ? reading->picture : NULL;
}

static QpFlutterWords words_for_absence(const QpAnalysisStatus *status)
{
    const char *headline = _("Listening…"), *account = "";
    if (status->error) {
        headline = _("Cannot measure");
        account = status->error->message;
    } else if (status->is_file) {
        headline = _("Reading the file…");
    } else if (!status->is_flowing) {
        headline = _("No audio");
        account = _("Start a JACK server, or open a sound file.");
    }
    return (QpFlutterWords){g_strdup(headline), g_utf8_make_valid(account, -1), g_strdup("")};
}

/* The account and the headline tell of these. */
static const unsigned accounted = QP_WARNING_DROPOUT | QP_WARNING_SHORT | QP_WARNING_NOISE_LIMITED;

static char *list_doubts(const QpFlutterFigures *figures, unsigned warnings)
{
    g_autoptr(GString) doubts = g_string_new(NULL);
    qp_append_warnings(doubts, warnings);
    g_autofree char *caution = qp_flutter_caution(figures);
    return g_strchomp(g_strconcat(doubts->str, caution, NULL));
}

static char *headline_of(const QpFlutterReading *reading, gboolean is_file)
{
    if (qp_flutter_reading_picture(reading))
        return format_deviation(&reading->picture->figures, QP_BAND_WEIGHTED, 0);
    if (!reading->has_tone)
        return g_strdup(_("No test tone"));
    return g_strdup(is_file ? _("Too little tone") : _("Measuring…"));
}

QpFlutterWords qp_flutter_words(const QpFlutterReading *reading, const QpAnalysisStatus *status)
{
    if (!reading)
        return words_for_absence(status);
    const QpFlutterFigures *figures = &reading->picture->figures;
    return (QpFlutterWords){
        headline_of(reading, status->is_file),
        status->is_file ? qp_flutter_account(figures) : live_account(figures, reading->has_tone),
        list_doubts(figures, (status->warnings | figures->warnings) & ~accounted),
    };
}

char *qp_flutter_warnings(const QpFlutterReading *reading, const QpAnalysisStatus *status)
{
    if (!reading)
        return g_strdup("");
    const QpFlutterFigures *figures = &reading->picture->figures;
    g_auto(QpFlutterWords) words = qp_flutter_words(reading, status);
    g_autofree char *doubts =
        list_doubts(figures, (status->warnings & ~accounted) | figures->warnings);
    return g_strstrip(g_strjoin(" ", figures->left_out_s > 0 ? words.account : "", doubts, NULL));
}

void qp_flutter_words_clear(QpFlutterWords *words)
{
    g_free(words->headline);
    g_free(words->account);
    g_free(words->doubts);
}

static void add_rates(JsonBuilder *json, const QpFlutterRate *rates)
{
    qp_json_begin_array(json, "rates");
    for (size_t i = 0; i < QP_N_FLUTTER_RATES && !isnan(rates[i].hz); i++) {
        qp_json_begin_object(json, NULL);
        qp_json_number(json, "rate_hz", rates[i].hz);
        qp_json_number(json, "peak_percent", rates[i].percent);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_channel(JsonBuilder *json, const QpFlutterFigures *figures)
{
    qp_json_begin_object(json, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++)
        qp_json_number(json, speeds[i].key, G_STRUCT_MEMBER(double, figures, speeds[i].offset));
    for (size_t b = 0; b < G_N_ELEMENTS(bands); b++) {
        qp_json_begin_object(json, bands[b].key);
        for (size_t m = 0; m < G_N_ELEMENTS(methods); m++)
            qp_json_number(json, methods[m].key,
                           G_STRUCT_MEMBER(double, &figures->bands[b], methods[m].offset));
        qp_json_number(json, "floor_rms_percent", figures->bands[b].floor_rms);
        qp_json_flag(json, "is_noise", figures->bands[b].is_noise);
        json_builder_end_object(json);
    }
    add_rates(json, figures->rates);
    qp_json_number(json, "first_s", figures->first_s);
    qp_json_number(json, "counted_from_s", figures->counted_from_s);
    qp_json_number(json, "last_s", figures->last_s);
    qp_json_number(json, "measured_s", figures->measured_s);
    qp_json_number(json, "left_out_s", figures->left_out_s);
    qp_json_count(json, "clicks", figures->n_clicks);
    qp_json_count(json, "dropouts", figures->n_dropouts);
    qp_json_warnings(json, figures->warnings);
    json_builder_end_object(json);
}

void qp_flutter_add_json(JsonBuilder *json, const QpFlutterFigures *figures, unsigned n_channels)
{
    qp_json_begin_array(json, "channels");
    for (unsigned c = 0; c < n_channels; c++)
        add_channel(json, &figures[c]);
    json_builder_end_array(json);
}
