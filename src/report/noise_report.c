/* A circuit's noise in the units of ITU-T J.16, as a table, sentences and JSON. */
#include "report/noise_report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/number_format.h"
#include "report/level_text.h"

/* No circuit that is fit for sound has as much noise as this. */
static const double loudest_noise_dbq0s = -20;

static const struct {
    const char *name, *analogue_unit;
} band_names[] = {
    [QP_NOISE_WEIGHTED] = {N_("Weighted"), "dBqps"},
    [QP_NOISE_FLAT] = {N_("Unweighted"), "dBqs"},
};

typedef enum {
    FOUND_NOISE,
    FOUND_SILENCE,
    FOUND_TONE,
    FOUND_SIGNAL,
    FOUND_UNSTEADY,
    FOUND_EARLIER_SIGNAL,
    FOUND_SOME_SILENCE,
    FOUND_TOO_LITTLE,
    N_FINDINGS,
} Finding;

static const struct {
    const char *word, *sentence;
} findings[] = {
    [FOUND_NOISE] = {"noise", NULL},
    [FOUND_SILENCE] = {"silence", N_("digital silence, which has no noise to measure. Check "
                                     "that the circuit is connected and not muted.")},
    [FOUND_TONE] =
        {"tone",
         N_("a faint tone dominates. Take it off, unless it is the circuit's own whistle.")},
    [FOUND_SIGNAL] =
        {"signal",
         N_("tone or programme is present, so this is not the circuit's noise. Take it off.")},
    [FOUND_UNSTEADY] = {"unsteady", N_("the level comes and goes, so this may be quiet "
                                       "programme or interference rather than noise.")},
    [FOUND_EARLIER_SIGNAL] = {"earlier-signal", N_("the highest and typical readings include "
                                                   "tone or programme. Reset them.")},
    [FOUND_SOME_SILENCE] = {"part-silence", N_("part of the audio is digital silence, which "
                                               "the typical reading leaves out.")},
    [FOUND_TOO_LITTLE] = {"short", N_("a typical reading needs more than a second of noise.")},
};

const char *qp_noise_band_unit(QpNoiseBand band)
{
    return qp_noise_band_type(band)->scale->unit;
}

double qp_noise_report_reading(const QpNoiseReport *report, unsigned channel, double level_dbfs)
{
    return qp_level_from_dbfs(level_dbfs, QP_UNIT_DBU0S, report->calibrations[channel]).value;
}

static double absolute_dbq(const QpNoiseReport *report, unsigned channel, double level_dbfs)
{
    return qp_level_from_dbfs(level_dbfs, QP_UNIT_DBU, report->calibrations[channel]).value;
}

/* Silence has no ratio. */
static double signal_to_noise_db(const QpNoiseReport *report, unsigned channel, QpNoiseBand band,
                                 double signal_dbu0s)
{
    double noise_dbfs = report->noise->channels[channel].bands[band].typical_dbfs;
    return isfinite(noise_dbfs)
               ? signal_dbu0s - qp_noise_report_reading(report, channel, noise_dbfs)
               : NAN;
}

static gboolean is_loud(const QpNoiseReport *report, unsigned channel, double level_dbfs)
{
    return qp_noise_report_reading(report, channel, level_dbfs) > loudest_noise_dbq0s;
}

static Finding find_signal(unsigned contents, gboolean loud)
{
    if (loud)
        return FOUND_SIGNAL;
    if (contents & QP_CONTENT_TONE)
        return FOUND_TONE;
    return contents & QP_CONTENT_UNSTEADY ? FOUND_UNSTEADY : FOUND_NOISE;
}

static Finding find_in_whole(const QpNoiseReport *report, unsigned c)
{
    const QpNoiseChannel *channel = &report->noise->channels[c];
    const QpNoiseLevels *flat = &channel->bands[QP_NOISE_FLAT];
    if (!channel->contents.has_sounded)
        return FOUND_SILENCE;
    Finding signal = find_signal(channel->contents.ever, is_loud(report, c, flat->highest_dbfs));
    if (signal != FOUND_NOISE)
        return signal;
    if (isnan(flat->typical_dbfs))
        return FOUND_TOO_LITTLE;
    return channel->contents.ever & QP_CONTENT_SILENCE ? FOUND_SOME_SILENCE : FOUND_NOISE;
}

static Finding find_at_present(const QpNoiseReport *report, unsigned c)
{
    const QpNoiseChannel *channel = &report->noise->channels[c];
    const QpNoiseLevels *flat = &channel->bands[QP_NOISE_FLAT];
    gboolean loud = is_loud(report, c, flat->now_dbfs);
    if (channel->contents.now == QP_CONTENT_SILENCE && !loud)
        return FOUND_SILENCE;
    Finding signal = find_signal(channel->contents.now, loud);
    Finding earlier = find_signal(channel->contents.ever, is_loud(report, c, flat->highest_dbfs));
    if (signal != FOUND_NOISE)
        return signal;
    return earlier == FOUND_TONE || earlier == FOUND_SIGNAL ? FOUND_EARLIER_SIGNAL : FOUND_NOISE;
}

static Finding find(const QpNoiseReport *report, unsigned channel)
{
    return (report->noise->is_final ? find_in_whole : find_at_present)(report, channel);
}

/* "Channels 1, 2", or NULL for none. */
static char *name_channels(const QpNoiseReport *report, Finding finding)
{
    g_autoptr(GString) numbers = g_string_new(NULL);
    unsigned n_found = 0;
    for (unsigned c = 0; c < report->noise->n_channels; c++)
        if (find(report, c) == finding)
            g_string_append_printf(numbers, "%s%u", n_found++ ? ", " : "",
                                   report->first_channel + c + 1);
    return n_found ? g_strdup_printf(ngettext("Channel %s", "Channels %s", n_found), numbers->str)
                   : NULL;
}

GStrv qp_noise_cautions(const QpNoiseReport *report)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (Finding finding = FOUND_NOISE + 1; finding < N_FINDINGS; finding++) {
        g_autofree char *channels = name_channels(report, finding);
        g_autofree char *sentence =
            channels ? g_strdup_printf(_("%s: %s"), channels, _(findings[finding].sentence)) : NULL;
        if (sentence)
            g_strv_builder_add(builder, sentence);
    }
    return g_strv_builder_end(builder);
}

static gboolean is_any_assumed(const QpNoiseReport *report)
{
    for (unsigned c = 0; c < report->noise->n_channels; c++)
        if (report->calibrations[c].is_assumed)
            return TRUE;
    return FALSE;
}

static void add_readings(QpTable *table, const QpNoiseReport *report, unsigned c, QpNoiseBand band)
{
    const QpNoiseLevels *levels = &report->noise->channels[c].bands[band];
    const double shown_dbfs[] = {levels->now_dbfs, levels->highest_dbfs, levels->typical_dbfs};
    for (size_t i = 0; i < G_N_ELEMENTS(shown_dbfs); i++)
        qp_table_take(table, qp_format_signed(qp_noise_report_reading(report, c, shown_dbfs[i]), 1,
                                              qp_noise_band_unit(band)));
}

static void add_derived(QpTable *table, const QpNoiseReport *report, unsigned c, QpNoiseBand band)
{
    double typical_dbfs = report->noise->channels[c].bands[band].typical_dbfs;
    const double signals_dbu0s[] = {0, QP_PERMITTED_MAX_STEP_DB};
    qp_table_take(table, qp_format_signed(absolute_dbq(report, c, typical_dbfs), 1,
                                          band_names[band].analogue_unit));
    qp_table_take(table, qp_format_number(typical_dbfs, 1, "dBFS"));
    for (size_t i = 0; i < G_N_ELEMENTS(signals_dbu0s); i++)
        qp_table_take(table, qp_format_number(signal_to_noise_db(report, c, band, signals_dbu0s[i]),
                                              1, "dB"));
}

static void add_headings(QpTable *table, const QpNoiseReport *report, QpNoiseColumns columns)
{
    const char *const readings[] = {report->noise->is_final ? _("Last") : _("Now"), _("Highest"),
                                    _("Typical")};
    const char *const derived[] = {is_any_assumed(report) ? _("Wire (assumed)") : _("Wire"),
                                   _("As level"), _("S/N alignment"), _("S/N maximum")};
    qp_table_add_row(table, columns & QP_NOISE_READINGS ? _("Noise") : _("Typical"));
    for (size_t i = 0; columns & QP_NOISE_READINGS && i < G_N_ELEMENTS(readings); i++)
        qp_table_add(table, readings[i]);
    for (size_t i = 0; columns & QP_NOISE_DERIVED && i < G_N_ELEMENTS(derived); i++)
        qp_table_add(table, derived[i]);
}

QpTable *qp_noise_table(const QpNoiseReport *report, unsigned bands, QpNoiseColumns columns)
{
    QpTable *table = qp_table_new(TRUE, ~G_GUINT64_CONSTANT(1));
    add_headings(table, report, columns);
    for (QpNoiseBand band = 0; band < QP_N_NOISE_BANDS; band++)
        for (unsigned c = 0; bands & 1U << band && c < report->noise->n_channels; c++) {
            qp_table_add_row(table);
            qp_table_take(table, g_strdup_printf("%s %u", _(band_names[band].name),
                                                 report->first_channel + c + 1));
            if (columns & QP_NOISE_READINGS)
                add_readings(table, report, c, band);
            if (columns & QP_NOISE_DERIVED)
                add_derived(table, report, c, band);
        }
    return table;
}

void qp_noise_add_json(JsonBuilder *json, const QpNoiseReport *report, unsigned channel,
                       QpNoiseBand band)
{
    const QpNoiseLevels *levels = &report->noise->channels[channel].bands[band];
    const struct {
        const char *relative_key, *absolute_key;
        double level_dbfs;
    } figures[] = {{"max_dbq0", "max_dbq", levels->highest_dbfs},
                   {"last_dbq0", "last_dbq", levels->now_dbfs},
                   {"typical_dbq0", "typical_dbq", levels->typical_dbfs}};
    qp_json_number(json, "typical_dbfs", levels->typical_dbfs);
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++) {
        double level_dbfs = figures[i].level_dbfs;
        qp_json_number(json, figures[i].relative_key,
                       qp_noise_report_reading(report, channel, level_dbfs));
        qp_json_number(json, figures[i].absolute_key, absolute_dbq(report, channel, level_dbfs));
    }
    qp_json_number(json, "snr_alignment_db", signal_to_noise_db(report, channel, band, 0));
    qp_json_number(json, "snr_maximum_db",
                   signal_to_noise_db(report, channel, band, QP_PERMITTED_MAX_STEP_DB));
    qp_json_text(json, "content", findings[find(report, channel)].word);
    qp_calibration_add_json(json, report->calibrations[channel]);
}
