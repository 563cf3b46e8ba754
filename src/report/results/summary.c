/* A result set's verdict, and the tables of its results. */
#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "base/warning.h"
#include "report/results/result_text.h"
#include "report/results/set_text.h"
#include "testset/limit_check.h"
#include "testset/result_set.h"

const char *qp_result_set_verdict_text(const QpResultSet *result_set)
{
    static const char *const texts[] = {N_("Measured, with no limits"), N_("Pass"), N_("Fail"),
                                        N_("Inconclusive"), N_("Nothing measured")};
    QpStatus verdict = qp_result_set_verdict(result_set);
    if (verdict == QP_PASS && qp_result_set_count(result_set, QP_MEASURED) > 0)
        return _("Pass, where there are limits");
    return _(texts[verdict]);
}

static gboolean has_unchecked_limits(const QpResultSet *result_set)
{
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        if (result->status == QP_SKIPPED && qp_limits_exist(&result->limits))
            return TRUE;
    }
    return FALSE;
}

static char *count_text(QpStatus status, unsigned n)
{
    switch (status) {
    case QP_FAIL:
        return g_strdup_printf(ngettext("%u failed", "%u failed", n), n);
    case QP_PASS:
        return g_strdup_printf(ngettext("%u passed", "%u passed", n), n);
    case QP_MEASURED:
        return g_strdup_printf(
            ngettext("%u measured with no limit", "%u measured with no limit", n), n);
    case QP_INVALID:
        return g_strdup_printf(ngettext("%u invalid", "%u invalid", n), n);
    default:
        return g_strdup_printf(ngettext("%u skipped", "%u skipped", n), n);
    }
}

char *qp_result_set_tally_text(const QpResultSet *result_set)
{
    static const QpStatus order[] = {QP_FAIL, QP_PASS, QP_MEASURED, QP_INVALID, QP_SKIPPED};
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        unsigned n = qp_result_set_count(result_set, order[i]);
        if (n > 0)
            qp_list_take(text, ", ", count_text(order[i], n));
    }
    g_string_append(text, text->len > 0 ? "." : _("There are no results."));
    if (has_unchecked_limits(result_set))
        qp_list_take(text, " ", g_strdup(_("The limits of skipped steps were not checked.")));
    if (result_set->is_incomplete)
        qp_list_take(text, " ", g_strdup(_("The run stopped before its end.")));
    return g_string_free(text, FALSE);
}

static QpTable *new_table(void)
{
    QpTable *table = qp_table_new(TRUE, 0);
    qp_table_add_row(table, _("Clause"), C_("column", "Measurement"));
    return table;
}

static void begin_row(QpTable *table, const QpResult *result)
{
    qp_table_add_row(table, result->method->clause, _(result->method->name));
}

static void add_numbers_heading(QpTable *table, char *heading)
{
    table->right_aligned |= G_GUINT64_CONSTANT(1) << ((GPtrArray *)table->rows->pdata[0])->len;
    qp_table_take(table, heading);
}

static void add_channel_headings(QpTable *table, unsigned first, unsigned end)
{
    for (unsigned c = first; c < end; c++)
        add_numbers_heading(table, g_strdup_printf(_("Ch. %u"), c + 1));
}

static char *extreme_text(const QpResult *result, QpWorst end)
{
    unsigned channel = qp_result_worst_channel(result, end);
    if (result->n_channels == 0 || isnan(result->channels[channel].value))
        return g_strdup("-");
    g_autofree char *value = qp_result_value_text(result, channel, FALSE);
    return g_strdup_printf("%s (%u)", value, channel + 1);
}

static char *limits_cell(const QpResult *result)
{
    return qp_result_limits_text(result, FALSE);
}

static char *floor_cell(const QpResult *result)
{
    unsigned worst = qp_result_worst_channel(result, result->method->worst);
    double floor = result->n_channels > 0 ? result->channels[worst].floor : NAN;
    return isnan(floor) ? g_strdup("") : qp_format_number(floor, result->method->decimals, "");
}

/* Of the worst channel. A dynamic range above a bound is a noise below one. */
static char *analogue_cell(const QpResult *result)
{
    unsigned worst = qp_result_worst_channel(result, result->method->worst);
    if (result->n_channels == 0)
        return g_strdup("");
    const QpFinding *finding = &result->channels[worst];
    double dbu = qp_finding_detail(finding, "level_dbu");
    if (isnan(dbu))
        return g_strdup("");
    g_autofree char *level = qp_format_number(dbu, result->method->decimals, "dBu");
    g_autofree char *volts = qp_figure_text(qp_figure_kind("level_volts"),
                                            qp_finding_detail(finding, "level_volts"), TRUE);
    const char *sign =
        g_str_has_prefix(result->method->unit, "dBFS") ? qp_bound_sign(result->method) : "<";
    return g_strchug(g_strdup_printf("%s %s, %s", finding->is_bound ? sign : "", level, volts));
}

static char *status_cell(const QpResult *result)
{
    return g_strdup(qp_status_text(result->status));
}

/* Adds nothing if every cell would be empty. */
static void add_column(QpTable *table, const QpResultSet *result_set, const char *heading,
                       char *(*cell_of)(const QpResult *), gboolean holds_numbers)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    gboolean is_filled = FALSE;
    g_ptr_array_add(cells, g_strdup(heading));
    for (unsigned i = 0; i < result_set->results->len; i++) {
        char *cell = cell_of(qp_result_set_result(result_set, i));
        is_filled |= *cell != '\0';
        g_ptr_array_add(cells, cell);
    }
    if (is_filled && holds_numbers)
        table->right_aligned |= G_GUINT64_CONSTANT(1) << ((GPtrArray *)table->rows->pdata[0])->len;
    for (unsigned i = 0; is_filled && i < cells->len; i++)
        g_ptr_array_add(table->rows->pdata[i], g_steal_pointer(&cells->pdata[i]));
}

static void add_values(QpTable *table, const QpResult *result, unsigned first, unsigned end)
{
    for (unsigned c = first; c < end; c++)
        qp_table_take(table, qp_result_value_text(result, c, FALSE));
}

QpTable *qp_result_set_summary_table(const QpResultSet *result_set)
{
    QpTable *table = new_table();
    gboolean is_wide = result_set->n_channels > QP_SUMMARY_CHANNELS;
    add_channel_headings(table, 0, is_wide ? 0 : result_set->n_channels);
    if (is_wide) {
        add_numbers_heading(table, g_strdup(_("Lowest (ch.)")));
        add_numbers_heading(table, g_strdup(_("Highest (ch.)")));
    }
    qp_table_add(table, _("Unit"));
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        begin_row(table, result);
        add_values(table, result, 0, is_wide ? 0 : result_set->n_channels);
        if (is_wide) {
            qp_table_take(table, extreme_text(result, QP_WORST_LOWEST));
            qp_table_take(table, extreme_text(result, QP_WORST_HIGHEST));
        }
        qp_table_add(table, result->method->unit);
    }
    add_column(table, result_set, _("Analogue"), analogue_cell, TRUE);
    add_column(table, result_set, _("Limits"), limits_cell, TRUE);
    add_column(table, result_set, _("Floor"), floor_cell, TRUE);
    add_column(table, result_set, _("Warnings"), qp_result_labels, FALSE);
    add_column(table, result_set, _("Verdict"), status_cell, FALSE);
    return table;
}

static QpTable *unless_empty(QpTable *table)
{
    if (table->rows->len > 1)
        return table;
    qp_table_free(table);
    return NULL;
}

/* Good equipment has many results near the noise, so that warning is explained once. */
QpTable *qp_result_set_remarks_table(const QpResultSet *result_set)
{
    const QpWarning common = QP_WARNING_NOISE_LIMITED;
    unsigned warnings = 0;
    QpTable *table = new_table();
    qp_table_add(table, _("Verdict"));
    qp_table_add(table, _("Remark"));
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        warnings |= qp_result_warnings(result);
        if (!result->reason && !result->repeats && (qp_result_warnings(result) & ~common) == 0)
            continue;
        begin_row(table, result);
        qp_table_take(table, status_cell(result));
        qp_table_take(table, qp_result_remarks(result));
    }
    if (warnings & common) {
        qp_table_add_row(table, "");
        qp_table_take(table, g_strdup_printf(_("Any marked %s"), qp_warning_label(common)));
        qp_table_add(table, "");
        qp_table_add(table, qp_warning_text(common));
    }
    return unless_empty(table);
}

QpTable *qp_result_set_methods_table(const QpResultSet *result_set)
{
    QpTestSettings common = qp_result_set_common_settings(result_set);
    QpTable *table = new_table();
    qp_table_add(table, _("Stimulus and evaluation"));
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        if (result->n_channels == 0)
            continue;
        begin_row(table, result);
        qp_table_take(table, qp_result_method_text(result, &common));
    }
    return unless_empty(table);
}

/* The detail of that key, or with NULL the floor. */
static double figure_of(const QpResult *result, unsigned channel, const char *key)
{
    if (channel >= result->n_channels)
        return NAN;
    const QpFinding *finding = &result->channels[channel];
    return key ? qp_finding_detail(finding, key) : finding->floor;
}

static void add_figure(QpTable *table, const QpResult *result, const char *key, unsigned first,
                       unsigned end)
{
    const QpMethod *method = result->method;
    QpFigureKind kind =
        key ? qp_figure_kind(key)
            : (QpFigureKind){N_("Reference's floor"), method->unit, method->decimals};
    unsigned filled = first;
    while (filled < end && isnan(figure_of(result, filled, key)))
        filled++;
    if (filled == end)
        return;
    g_autofree char *name = qp_one_line(qp_text_translated(kind.name));
    qp_table_add_row(table, method->clause);
    qp_table_take(table, g_strdup_printf(_("%s: %s"), _(method->name), name));
    for (unsigned c = first; c < end; c++)
        qp_table_take(table, qp_figure_text(kind, figure_of(result, c, key), FALSE));
    qp_table_add(table, g_str_equal(kind.unit, "V") ? "" : kind.unit);
}

static void add_figures(QpTable *table, const QpResult *result, unsigned first, unsigned end)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (unsigned c = 0; c < result->n_channels; c++)
        for (unsigned i = 0; i < result->channels[c].details->len; i++) {
            const char *key = g_array_index(result->channels[c].details, QpDetail, i).key;
            if (g_hash_table_add(seen, (void *)key))
                add_figure(table, result, key, first, end);
        }
    add_figure(table, result, NULL, first, end);
}

QpTable *qp_result_set_figures_table(const QpResultSet *result_set, unsigned first, unsigned n,
                                     gboolean with_values)
{
    unsigned end = MIN(first + n, result_set->n_channels);
    QpTable *table = new_table();
    add_channel_headings(table, first, end);
    qp_table_add(table, _("Unit"));
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        if (with_values && result->n_channels > 0) {
            begin_row(table, result);
            add_values(table, result, first, end);
            qp_table_add(table, result->method->unit);
        }
        add_figures(table, result, first, end);
    }
    return unless_empty(table);
}
