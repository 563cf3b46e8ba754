/* The Line-up page's figures, as tables of text. */
#include "app/lineup/figures.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "draw/figures.h"
#include "meter/types.h"
#include "report/level_text.h"
#include "report/lineup_report.h"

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
        return g_strdup_printf(_("carries %s"), qp_lineup_carried_by(&result->reception.lineup, c));
    if (result->first_channel == 0)
        return g_strdup("");
    return g_strdup_printf(result->is_file ? _("channel %u") : _("input %u"),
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
    double level_dbfs = result->reception.lineup.channels[c].level_dbfs;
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
    const QpLineup *lineup = &result->reception.lineup;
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
    for (unsigned c = 0; c < result->reception.lineup.n_channels; c++) {
        double db = sign * (result->reception.sounding_dbfs[c] - alignment_of(result, c));
        found = db > furthest_db ? c : found;
        furthest_db = fmax(furthest_db, db);
    }
    return found;
}

static void add_channel(QpTable *table, const QpLineupResult *result, const char *name, unsigned c)
{
    g_autofree char *label = result->is_file ? g_strdup(name) : g_strdup_printf(_("%s now"), name);
    add_indications(table, label, result->reception.sounding_dbfs[c], alignment_of(result, c));
}

QpTable *qp_lineup_result_indications(const QpLineupResult *result)
{
    const QpLineup *lineup = &result->reception.lineup;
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
