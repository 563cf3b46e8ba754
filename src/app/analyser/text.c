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

static unsigned n_read(const QpAnalyserHearing *hearing)
{
    return hearing->findings && hearing->findings->has_readings ? hearing->findings->n_channels : 0;
}

static const char *explain_absence(const QpAnalyserHearing *hearing)
{
    if (hearing->status.error)
        return hearing->status.error->message;
    if (hearing->is_file)
        return _("Reading the file…");
    return hearing->status.is_flowing ? _("Listening…")
                                      : _("No audio. Start a JACK server, or open a sound file.");
}

char *qp_analyser_message(const QpAnalyserHearing *hearing)
{
    if (n_read(hearing) == 0)
        return g_utf8_make_valid(explain_absence(hearing), -1);
    unsigned n_toneless = 0, toneless = 0;
    for (unsigned c = 0; c < n_read(hearing); c++)
        if (hearing->findings->readings[c].kind == QP_TONE_NONE) {
            n_toneless++;
            toneless = hearing->first_channel + c + 1;
        }
    if (n_toneless == n_read(hearing))
        return g_strdup(
            _("No steady tone. Distortion takes a second of unbroken sine or twin-tone."));
    return n_toneless ? g_strdup_printf(_("No steady tone on channel %u."), toneless)
                      : g_strdup("");
}

/* A figure that is lost in the noise is marked where it stands. */
static unsigned warnings_of(const QpAnalyserHearing *hearing, unsigned channel)
{
    return hearing->findings->readings[channel].warnings & ~QP_WARNING_NOISE_LIMITED;
}

char *qp_analyser_doubts(const QpAnalyserHearing *hearing)
{
    const QpWorkerStatus *status = &hearing->status;
    GString *text = g_string_new(NULL);
    if (status->n_cuts && status->is_flowing && status->done_s < dropout_notice_s)
        g_string_append_printf(text, "%s ", _("Audio was lost, so the analysis began again."));
    g_autofree char *caution =
        n_read(hearing)
            ? qp_tone_caution(hearing->findings->readings, n_read(hearing), hearing->first_channel)
            : NULL;
    if (caution)
        g_string_append_printf(text, "%s ", caution);
    unsigned common = n_read(hearing) ? G_MAXUINT : 0;
    for (unsigned c = 0; c < n_read(hearing); c++)
        common &= warnings_of(hearing, c);
    common |= status->warnings & ~QP_WARNING_DROPOUT;
    qp_append_warnings(text, common);
    for (unsigned c = 0; c < n_read(hearing); c++)
        if (warnings_of(hearing, c) & ~common) {
            g_string_append_printf(text, _("Channel %u: "), hearing->first_channel + c + 1);
            qp_append_warnings(text, warnings_of(hearing, c) & ~common);
        }
    return g_strchomp(g_string_free(text, FALSE));
}

static char *name_dbu_row(const QpAnalyserHearing *hearing)
{
    unsigned n_assumed = 0, assumed = 0;
    for (unsigned c = 0; c < n_read(hearing); c++)
        if (hearing->calibrations[c].is_assumed) {
            n_assumed++;
            assumed = hearing->first_channel + c + 1;
        }
    if (n_assumed == n_read(hearing))
        return g_strdup(_("   in dBu (assumed)"));
    return n_assumed ? g_strdup_printf(_("   in dBu (%u assumed)"), assumed)
                     : g_strdup(_("   in dBu"));
}

static void add_dbu_row(QpTable *table, const QpAnalyserHearing *hearing, glong offset)
{
    qp_table_add_row(table);
    qp_table_take(table, name_dbu_row(hearing));
    for (unsigned c = 0; c < n_read(hearing); c++) {
        double dbfs = G_STRUCT_MEMBER(double, &hearing->findings->readings[c], offset);
        qp_table_take(
            table,
            qp_format_level(qp_level_from_dbfs(dbfs, QP_UNIT_DBU, hearing->calibrations[c]), 2));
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

QpTable *qp_analyser_figures(const QpAnalyserHearing *hearing)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 1);
    unsigned n = n_read(hearing);
    if (n == 0)
        return table;
    g_autoptr(QpTable) brief = qp_tone_table(hearing->findings->readings, n, 0);
    g_autoptr(QpTable) full = qp_tone_table(hearing->findings->readings, n, MOST_HARMONICS);
    for (unsigned c = 0; c <= n && brief->rows->len > 1; c++) {
        if (c == 0)
            qp_table_add_row(table);
        qp_table_take(table, c ? g_strdup_printf("%u", hearing->first_channel + c)
                               : g_strdup(name_of(brief, 0)));
    }
    for (guint row = 1; row < brief->rows->len; row++) {
        copy_row(table, brief, row);
        for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
            if (g_str_equal(name_of(brief, row), _(levels[i].name)))
                add_dbu_row(table, hearing, levels[i].offset);
    }
    for (guint row = 0, in_brief = 0; row < full->rows->len; row++)
        if (in_brief < brief->rows->len &&
            g_str_equal(name_of(full, row), name_of(brief, in_brief)))
            in_brief++;
        else
            copy_row(table, full, row);
    return table;
}
