/* The Analyser page's analysis, and its result in words and figures. */
#include "model/analyses/spectrum.h"

#include <glib/gi18n.h>

#include "base/warning.h"
#include "report/level_text.h"
#include "report/tone_report.h"

enum {
    MOST_HARMONICS = 99
};
static const double dropout_notice_s = 10;

/* The rows that are followed by the same in dBu. */
static const struct {
    const char *key;
    glong offset;
} levels[] = {
    {"level_dbfs", G_STRUCT_OFFSET(QpToneReading, level_dbfs)},
    {"upper_dbfs", G_STRUCT_OFFSET(QpToneReading, upper_dbfs)},
    {"residual_dbfs", G_STRUCT_OFFSET(QpToneReading, residual_dbfs)},
    {"in_band_dbfs", G_STRUCT_OFFSET(QpToneReading, in_band_dbfs)},
    {"ccir_rms_dbfs", G_STRUCT_OFFSET(QpToneReading, ccir_rms_dbfs)},
    {"a_weighted_dbfs", G_STRUCT_OFFSET(QpToneReading, a_weighted_dbfs)},
};

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    return qp_analyser_new(source->rate_hz, n_channels, settings);
}

static gboolean adjust(gpointer analyser, gconstpointer settings)
{
    qp_analyser_adjust(analyser, settings);
    return TRUE;
}

static gpointer report(gpointer analyser)
{
    return qp_analyser_now(analyser);
}

static gpointer conclude(gpointer analyser, GError **error)
{
    return qp_analyser_conclude(analyser);
}

const QpAnalysis qp_analyser_analysis = {
    .make = make,
    .feed = (QpFeedFunc)qp_analyser_feed,
    .adjust = adjust,
    .report = report,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_analyser_free,
    .free_result = (GDestroyNotify)qp_findings_free,
    .settings_size = sizeof(QpAnalyserSettings),
    .report_interval_s = 0.1,
};

static unsigned n_read(const QpAnalyserResult *result)
{
    return result->findings && result->findings->has_readings ? result->findings->n_channels : 0;
}

static const char *explain_absence(const QpAnalyserResult *result)
{
    if (result->status.error)
        return result->status.error->message;
    if (result->status.is_file)
        return _("Reading the file…");
    return result->status.is_flowing ? _("Listening…")
                                     : _("No audio. Start a JACK server, or open a sound file.");
}

char *qp_analyser_message(const QpAnalyserResult *result)
{
    if (n_read(result) == 0)
        return g_utf8_make_valid(explain_absence(result), -1);
    unsigned n_toneless = 0, toneless = 0;
    for (unsigned c = 0; c < n_read(result); c++)
        if (result->findings->readings[c].kind == QP_TONE_NONE) {
            n_toneless++;
            toneless = result->first_channel + c + 1;
        }
    if (n_toneless == n_read(result))
        return g_strdup(
            _("No steady tone. Distortion takes a second of unbroken sine or twin-tone."));
    return n_toneless ? g_strdup_printf(_("No steady tone on channel %u."), toneless)
                      : g_strdup("");
}

/* A figure that is lost in the noise is marked where it stands. */
static unsigned warnings_of(const QpAnalyserResult *result, unsigned channel)
{
    return result->findings->readings[channel].warnings & ~QP_WARNING_NOISE_LIMITED;
}

char *qp_analyser_doubts(const QpAnalyserResult *result)
{
    const QpAnalysisStatus *status = &result->status;
    GString *text = g_string_new(NULL);
    if (status->n_dropouts && status->is_flowing && status->done_s < dropout_notice_s)
        g_string_append_printf(text, "%s ", _("Audio was lost, so the analysis began again."));
    g_autofree char *caution =
        n_read(result)
            ? qp_tone_caution(result->findings->readings, n_read(result), result->first_channel)
            : NULL;
    if (caution)
        g_string_append_printf(text, "%s ", caution);
    unsigned common = n_read(result) ? G_MAXUINT : 0;
    for (unsigned c = 0; c < n_read(result); c++)
        common &= warnings_of(result, c);
    common |= status->warnings & ~QP_WARNING_DROPOUT;
    qp_append_warnings(text, common);
    for (unsigned c = 0; c < n_read(result); c++)
        if (warnings_of(result, c) & ~common) {
            g_string_append_printf(text, _("Channel %u: "), result->first_channel + c + 1);
            qp_append_warnings(text, warnings_of(result, c) & ~common);
        }
    return g_strchomp(g_string_free(text, FALSE));
}

static char *name_dbu_row(const QpAnalyserResult *result)
{
    unsigned n_assumed = 0, assumed = 0;
    for (unsigned c = 0; c < n_read(result); c++)
        if (result->calibrations[c].is_assumed) {
            n_assumed++;
            assumed = result->first_channel + c + 1;
        }
    if (n_assumed == n_read(result))
        return g_strdup(_("   in dBu (assumed)"));
    return n_assumed ? g_strdup_printf(_("   in dBu (%u assumed)"), assumed)
                     : g_strdup(_("   in dBu"));
}

static void add_dbu_row(QpTable *table, const QpAnalyserResult *result, glong offset)
{
    qp_table_add_row(table);
    qp_table_take(table, name_dbu_row(result));
    for (unsigned c = 0; c < n_read(result); c++) {
        double dbfs = G_STRUCT_MEMBER(double, &result->findings->readings[c], offset);
        qp_table_take(
            table,
            qp_format_level(qp_level_from_dbfs(dbfs, QP_UNIT_DBU, result->calibrations[c]), 2));
    }
}

static void copy_row(QpTable *table, const QpAnalyserResult *result, const QpTable *from,
                     unsigned row)
{
    qp_table_add_keyed_row(table, qp_table_key(from, row));
    for (unsigned column = 0; column <= n_read(result); column++)
        qp_table_add(table, qp_table_cell(from, row, column));
    for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
        if (g_str_equal(qp_table_key(from, row), levels[i].key))
            add_dbu_row(table, result, levels[i].offset);
}

QpTable *qp_analyser_figures(const QpAnalyserResult *result)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 1);
    unsigned n = n_read(result);
    g_autoptr(QpTable) all =
        n ? qp_tone_table(result->findings->readings, n, MOST_HARMONICS) : NULL;
    if (!all || all->rows->len == 1)
        return table;
    for (int harmonics = FALSE; harmonics <= TRUE; harmonics++)
        for (unsigned row = 0; row < all->rows->len; row++)
            if (g_str_equal(qp_table_key(all, row), "harmonics_db") == harmonics)
                copy_row(table, result, all, row);
    for (unsigned c = 0; c < n; c++)
        qp_table_put(table, 0, c + 1, g_strdup_printf("%u", result->first_channel + c + 1));
    return table;
}
