/* What the Analyser page has heard, in words and figures. */
#include "app/analyser/text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/warning.h"
#include "report/level_text.h"
#include "report/tone_report.h"

enum {
    MOST_HARMONICS = 99
};
static const double dropout_notice_s = 10;

/* The rows that are followed by the same in dBu. */
static const struct {
    const char *name;
    glong offset;
} levels[] = {
    {N_("Level"), G_STRUCT_OFFSET(QpToneReading, level_dbfs)},
    {N_("Upper level"), G_STRUCT_OFFSET(QpToneReading, upper_dbfs)},
    {N_("Residual"), G_STRUCT_OFFSET(QpToneReading, residual_dbfs)},
    {N_("In band"), G_STRUCT_OFFSET(QpToneReading, in_band_dbfs)},
    {N_("In band, CCIR-RMS"), G_STRUCT_OFFSET(QpToneReading, ccir_rms_dbfs)},
    {N_("In band, A-weighted"), G_STRUCT_OFFSET(QpToneReading, a_weighted_dbfs)},
};

static unsigned n_read(const QpAnalyserResult *result)
{
    return result->findings && result->findings->has_readings ? result->findings->n_channels : 0;
}

static const char *explain_absence(const QpAnalyserResult *result)
{
    if (result->status.error)
        return result->status.error->message;
    if (result->is_file)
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

static const char *name_of(const QpTable *table, guint row)
{
    return ((const GPtrArray *)table->rows->pdata[row])->pdata[0];
}

static void copy_row(QpTable *table, const QpTable *from, guint row)
{
    g_ptr_array_add(table->rows, g_ptr_array_ref(from->rows->pdata[row]));
}

QpTable *qp_analyser_figures(const QpAnalyserResult *result)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 1);
    unsigned n = n_read(result);
    if (n == 0)
        return table;
    g_autoptr(QpTable) brief = qp_tone_table(result->findings->readings, n, 0);
    g_autoptr(QpTable) full = qp_tone_table(result->findings->readings, n, MOST_HARMONICS);
    for (unsigned c = 0; c <= n && brief->rows->len > 1; c++) {
        if (c == 0)
            qp_table_add_row(table);
        qp_table_take(table, c ? g_strdup_printf("%u", result->first_channel + c)
                               : g_strdup(name_of(brief, 0)));
    }
    for (guint row = 1; row < brief->rows->len; row++) {
        copy_row(table, brief, row);
        for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
            if (g_str_equal(name_of(brief, row), _(levels[i].name)))
                add_dbu_row(table, result, levels[i].offset);
    }
    for (guint row = 0, in_brief = 0; row < full->rows->len; row++)
        if (in_brief < brief->rows->len &&
            g_str_equal(name_of(full, row), name_of(brief, in_brief)))
            in_brief++;
        else
            copy_row(table, full, row);
    return table;
}
