/* The Line-up page's analysis, and its verdict in words and figures. */
#include "model/analyses/lineup.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "base/warning.h"
#include "draw/figures.h"
#include "meter/types.h"
#include "report/level_text.h"
#include "report/lineup_report.h"

/* Longer than any signal takes to be recognised again. */
static const double dropout_notice_s = 20;

static const struct {
    QpFault fault;
    const char *remark; /* NULL to name the leg that is there instead */
} leg_faults[] = {
    {QP_FAULT_MISSING, N_("missing")},
    {QP_FAULT_MONO, N_("summed")},
    {QP_FAULT_SWAPPED, NULL},
    {QP_FAULT_INVERTED, N_("inverted")},
    {QP_FAULT_COMPRESSED, N_("compressed")},
};

static const struct {
    const char *id, *heading;
} meters[] = {
    {"din", N_("DIN")}, {"nordic", N_("Nordic")}, {"bbc", N_("BBC")},
    {"ebu", N_("EBU")}, {"vu", N_("VU")},         {"peak", N_("dBFS")},
};

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    const QpLineupSettings *given = settings;
    if (given && given->has_layout)
        return qp_live_lineup_new(source->rate_hz, n_channels, given->roles);
    gboolean has_own =
        !source->is_live && !source->is_layout_assumed && n_channels == source->n_channels;
    return qp_live_lineup_new(source->rate_hz, n_channels, has_own ? source->roles : NULL);
}

static gpointer report(gpointer live)
{
    return g_memdup2(qp_live_lineup_now(live), sizeof(QpLineupState));
}

static gpointer conclude(gpointer live, GError **error)
{
    QpLineupState *state = g_new(QpLineupState, 1);
    qp_live_lineup_conclude(live, state);
    return state;
}

const QpAnalysis qp_lineup_analysis = {
    .make = make,
    .feed = (QpFeedFunc)qp_live_lineup_feed,
    .discontinuity = (QpStateFunc)qp_live_lineup_mark_discontinuity,
    .report = report,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_live_lineup_free,
    .free_result = g_free,
    .settings_size = sizeof(QpLineupSettings),
    .report_interval_s = 0.02,
};

static QpSummary waiting(const char *headline, const char *sentences)
{
    return (QpSummary){QP_STANDING_WAITING, g_strdup(headline), g_strdup(_("Nothing recognised")),
                       g_utf8_make_valid(sentences, -1), NULL};
}

static QpSummary summarise_absence(const QpLineupResult *result)
{
    const QpAnalysisStatus *status = &result->status;
    if (status->error)
        return waiting(_("Cannot measure"), status->error->message);
    if (result->status.is_file && !status->ended)
        return waiting(_("Reading the file…"), "");
    if (result->status.is_file)
        return waiting(qp_lineup_signal_name(QP_LINEUP_NONE), qp_lineup_needs());
    if (!status->is_flowing)
        return waiting(_("No audio"), _("Start a JACK server, or open a sound file."));
    if (result->state.is_changing)
        return waiting(_("Changing…"), _("The verdict comes back once the signal has held still "
                                         "for a second, or for a whole cycle of a sequence."));
    g_autofree char *advice = g_strjoin(
        " ", qp_lineup_needs(),
        result->is_demo ? _("To try it, choose a circuit in the demo’s bar, and press Send there.")
                        : NULL,
        NULL);
    return waiting(_("Listening…"), advice);
}

static char *describe_signal(const QpLineupResult *result)
{
    const char *name = qp_lineup_signal_name(result->state.lineup.signal);
    g_autofree char *balance = qp_format_number(result->verdict.balance_db, 2, "dB");
    return isnan(result->verdict.balance_db) ? g_strdup(name)
                                             : g_strdup_printf(_("%s · balance %s"), name, balance);
}

static QpSummary summarise_verdict(const QpLineupResult *result)
{
    const QpLineup *lineup = &result->state.lineup;
    const char *headline = qp_verdict_headline(lineup, &result->verdict);
    g_auto(GStrv) sentences = qp_verdict_sentences(lineup, &result->verdict);
    QpSummary summary = {result->verdict.passed ? QP_STANDING_RIGHT : QP_STANDING_WRONG,
                         g_strdup(headline), describe_signal(result), g_strjoinv(" ", sentences),
                         NULL};
    if (result->verdict.passed) {
        g_autofree char *tolerance = qp_format_number(result->tolerance_db, 2, "dB");
        g_autofree char *remarks = summary.sentences;
        summary.sentences = g_strchomp(
            g_strdup_printf(_("Every level is within %s of alignment. %s"), tolerance, remarks));
    }
    if (lineup->is_provisional && !result->status.is_file) {
        summary.standing = QP_STANDING_PROVISIONAL;
        g_free(summary.headline);
        summary.headline = g_strdup_printf(_("%s?"), headline);
    }
    return summary;
}

static char *list_doubts(const QpLineupResult *result, QpStanding standing)
{
    const QpAnalysisStatus *status = &result->status;
    unsigned warnings = status->warnings | result->state.lineup.warnings;
    GString *text = g_string_new(NULL);
    if (status->n_dropouts && status->is_flowing && status->whole_s < dropout_notice_s)
        g_string_printf(text, "%s ", _("Audio was lost a moment ago, so listening began again."));
    qp_append_warnings(text, warnings & ~QP_WARNING_DROPOUT);
    if (standing == QP_STANDING_PROVISIONAL)
        g_string_append(
            text, _("Provisional: the tone may yet prove to be part of a sequence, or music."));
    return g_strchomp(g_string_free(text, FALSE));
}

QpSummary qp_lineup_result_summary(const QpLineupResult *result)
{
    QpSummary summary = result->state.lineup.signal == QP_LINEUP_NONE ? summarise_absence(result)
                                                                      : summarise_verdict(result);
    summary.doubts = list_doubts(result, summary.standing);
    return summary;
}

void qp_summary_clear(QpSummary *summary)
{
    g_free(summary->headline);
    g_free(summary->signal);
    g_free(summary->sentences);
    g_free(summary->doubts);
}

static size_t find_leg_fault(const QpLineupResult *result, unsigned channel)
{
    size_t i = 0;
    while (i < G_N_ELEMENTS(leg_faults) &&
           !(result->verdict.channels[leg_faults[i].fault] >> channel & 1))
        i++;
    return i;
}

QpFault qp_lineup_result_fault(const QpLineupResult *result, unsigned channel)
{
    size_t i = find_leg_fault(result, channel);
    return i < G_N_ELEMENTS(leg_faults) ? leg_faults[i].fault : QP_N_FAULTS;
}

static char *remark_on(const QpLineupResult *result, unsigned c)
{
    size_t i = find_leg_fault(result, c);
    if (i < G_N_ELEMENTS(leg_faults) && leg_faults[i].remark)
        return g_strdup(_(leg_faults[i].remark));
    if (i < G_N_ELEMENTS(leg_faults))
        return g_strdup_printf(_("carries %s"), qp_lineup_carried_by(&result->state.lineup, c));
    if (result->first_channel == 0)
        return g_strdup("");
    return g_strdup_printf(result->status.is_file ? _("channel %u") : _("input %u"),
                           result->first_channel + c + 1);
}

/* Adds a figure to a line, unless there is no such value. It takes the figure's text over. */
static void add_figure(GString *line, double value, char *text)
{
    if (!isnan(value))
        g_string_append_printf(line, "%s%s", line->len ? "\u2002 " : "", text);
    g_free(text);
}

static char *describe_levels(const QpLineupResult *result, unsigned c)
{
    double level_dbfs = result->state.lineup.channels[c].level_dbfs;
    static const QpLevelUnit units[] = {QP_UNIT_DBFS, QP_UNIT_DBU0S, QP_UNIT_DBU};
    GString *line = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        add_figure(line, level_dbfs,
                   qp_format_level_as(level_dbfs, units[i], result->verdict.calibrations[c], 2));
    return g_string_free(line, FALSE);
}

static char *describe_tone(const QpLineup *lineup, unsigned c)
{
    const QpLineupChannel *channel = &lineup->channels[c];
    g_autofree char *phase = qp_format_signed(channel->phase_degrees, 1, "");
    g_autofree char *low = qp_format_signed(channel->low_step_db, 2, "");
    g_autofree char *high = qp_format_signed(channel->high_step_db, 2, "dB");
    GString *line = g_string_new(NULL);
    add_figure(line, channel->frequency_hz, qp_format_number(channel->frequency_hz, 2, "Hz"));
    if (lineup->n_channels > 1)
        add_figure(line, channel->phase_degrees, g_strdup_printf(_("phase %s°"), phase));
    add_figure(line, channel->high_step_db, g_strdup_printf(_("steps %s, %s"), low, high));
    return g_string_free(line, FALSE);
}

QpTable *qp_lineup_result_figures(const QpLineupResult *result)
{
    const QpLineup *lineup = &result->state.lineup;
    QpTable *table = qp_table_new(FALSE, 0);
    for (unsigned c = 0; c < lineup->n_channels; c++) {
        double error_db = result->verdict.error_db[c];
        qp_table_add_row(table);
        qp_table_take(table, qp_lineup_channel_name(lineup, c));
        qp_table_take(table, remark_on(result, c));
        qp_table_take(table, isnan(error_db) ? g_strdup("") : qp_format_signed(error_db, 2, "dB"));
        qp_table_take(table, describe_levels(result, c));
        qp_table_take(table, describe_tone(lineup, c));
    }
    return table;
}

static char *indicate(const QpScale *scale, double level_dbfs, double alignment_dbfs)
{
    double reading = qp_scale_reading(scale, level_dbfs, alignment_dbfs);
    if (reading > scale->marks[scale->n_marks - 1].reading + 0.05)
        return g_strdup(C_("above the range", "over"));
    if (reading < scale->marks[0].reading - 0.05)
        return g_strdup(_("under"));
    return qp_reading_text(scale, reading, FALSE);
}

static void add_indications(QpTable *table, const char *name, double level_dbfs,
                            double alignment_dbfs)
{
    qp_table_add_row(table);
    qp_table_add(table, name);
    for (size_t i = 0; i < G_N_ELEMENTS(meters); i++)
        qp_table_take(
            table, indicate(qp_meter_type_find(meters[i].id)->scale, level_dbfs, alignment_dbfs));
}

static double alignment_of(const QpLineupResult *result, unsigned channel)
{
    return qp_calibration_alignment_dbfs(result->verdict.calibrations[channel]);
}

/* The channel whose tone is furthest above its alignment, or with a `sign` of -1, below it. */
static unsigned find_extreme(const QpLineupResult *result, double sign)
{
    unsigned found = 0;
    double furthest_db = -INFINITY;
    for (unsigned c = 0; c < result->state.lineup.n_channels; c++) {
        double db = sign * (result->state.sounding_dbfs[c] - alignment_of(result, c));
        found = db > furthest_db ? c : found;
        furthest_db = fmax(furthest_db, db);
    }
    return found;
}

static void add_channel(QpTable *table, const QpLineupResult *result, const char *name, unsigned c)
{
    g_autofree char *label =
        result->status.is_file ? g_strdup(name) : g_strdup_printf(_("%s now"), name);
    add_indications(table, label, result->state.sounding_dbfs[c], alignment_of(result, c));
}

QpTable *qp_lineup_result_indications(const QpLineupResult *result)
{
    const QpLineup *lineup = &result->state.lineup;
    QpTable *table = qp_table_new(TRUE, ~G_GUINT64_CONSTANT(1));
    qp_table_add_row(table);
    qp_table_add(table, _("Meters read"));
    for (size_t i = 0; i < G_N_ELEMENTS(meters); i++)
        qp_table_add(table, _(meters[i].heading));
    if (lineup->n_channels > 0)
        add_indications(table, _("At alignment"), alignment_of(result, 0), alignment_of(result, 0));
    for (unsigned c = 0; c < lineup->n_channels && lineup->n_channels <= 2; c++) {
        g_autofree char *name = qp_lineup_channel_name(lineup, c);
        add_channel(table, result, name, c);
    }
    if (lineup->n_channels > 2) {
        add_channel(table, result, _("Highest"), find_extreme(result, 1));
        add_channel(table, result, _("Lowest"), find_extreme(result, -1));
    }
    return table;
}
