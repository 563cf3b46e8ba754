/* The conditions of a run, in words. */
#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "report/level_text.h"
#include "report/results/result_text.h"
#include "report/results/set_text.h"
#include "testset/result_set.h"

/* Settings that every report states. The others appear where they are not the default ones. */
static const char *const stated_settings[] = {
    "frequency", "normal-level", "maximal-level", "alignment",
    "band-edge", "output",       "emphasis",      NULL};

static void add_lines(QpTable *table, const char *name, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text ? text : "", "\n", 0);
    for (size_t i = 0; lines[i]; i++) {
        g_autofree char *line = qp_one_line(lines[i]);
        if (*line) {
            qp_table_add_value(table, name, g_steal_pointer(&line));
            name = "";
        }
    }
}

char *qp_result_set_date_text(const QpResultSet *result_set)
{
    g_autoptr(GDateTime) date =
        result_set->date ? g_date_time_new_from_iso8601(result_set->date, NULL) : NULL;
    g_autoptr(GDateTime) utc = date ? g_date_time_to_utc(date) : NULL;
    return utc ? g_date_time_format(utc, "%Y-%m-%d %H:%M:%S UTC") : g_strdup(result_set->date);
}

/* The user's own words stay as they are. */
static char *shown_text(const QpResultSet *result_set, size_t row)
{
    const char *text = qp_result_set_text(result_set, row);
    if (text == result_set->date)
        return qp_result_set_date_text(result_set);
    return g_strdup(text == result_set->equipment || text == result_set->notes
                        ? text
                        : qp_text_translated(text));
}

static char *stimulus_text(const QpResultSet *result_set)
{
    g_autofree char *word = result_set->bits ? g_strdup_printf(_("%u bits"), result_set->bits)
                                             : g_strdup(_("floating point"));
    return g_strdup_printf(
        ngettext("%u Hz, %s, %u channel", "%u Hz, %s, %u channels", result_set->n_channels),
        result_set->rate_hz, word, result_set->n_channels);
}

/* One figure, or the range of those that the results have. */
static void add_range(QpTable *table, const char *name, const QpResultSet *result_set, glong offset,
                      double none, QpFigureKind kind)
{
    double low = NAN, high = NAN;
    for (unsigned i = 0; i < result_set->results->len; i++) {
        double value = G_STRUCT_MEMBER(double, qp_result_set_result(result_set, i), offset);
        low = value == none ? low : fmin(low, value);
        high = value == none ? high : fmax(high, value);
    }
    g_autofree char *from = qp_format_number(low, kind.decimals, kind.unit);
    g_autofree char *to = qp_format_number(high, kind.decimals, kind.unit);
    if (!isnan(low))
        qp_table_add_value(table, name,
                           g_str_equal(from, to) ? g_strdup(to)
                                                 : g_strdup_printf(_("%s to %s"), from, to));
}

static char *setting_text(const QpTestSettings *settings, size_t row)
{
    const char *word = qp_test_setting_word(settings, &qp_test_settings[row]);
    if (qp_test_settings[row].words)
        return g_strdup(word ? _(word) : _("not stated"));
    return g_strchomp(g_strdup_printf("%g %s", qp_test_setting_of(settings, &qp_test_settings[row]),
                                      qp_test_settings[row].unit));
}

static void add_settings(QpTable *table, const QpResultSet *result_set)
{
    QpTestSettings common = qp_result_set_common_settings(result_set);
    for (size_t i = 0; i < qp_n_test_settings && result_set->results->len > 0; i++)
        if (g_strv_contains(stated_settings, qp_test_settings[i].key) ||
            qp_test_setting_of(&common, &qp_test_settings[i]) != qp_test_settings[i].by_default)
            qp_table_add_value(table, _(qp_test_settings[i].help), setting_text(&common, i));
}

static char *port_text(QpCalibration port, unsigned first, unsigned last)
{
    g_autofree char *channels = qp_channels_text(first, last);
    g_autofree char *figures = qp_format_calibration(port);
    return g_strdup_printf(_("%s: %s"), channels, figures);
}

static void add_ports(QpTable *table, const char *name, const QpCalibration *ports, unsigned n)
{
    for (unsigned first = 0, last = 0; first < n; first = ++last) {
        while (last + 1 < n && qp_calibration_equal(ports[first], ports[last + 1]))
            last++;
        qp_table_add_value(table, first == 0 ? name : "", port_text(ports[first], first, last));
    }
}

QpTable *qp_result_set_conditions_table(const QpResultSet *result_set, unsigned *n_text_rows)
{
    QpTable *table = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < qp_n_result_set_texts; i++) {
        g_autofree char *text = shown_text(result_set, i);
        add_lines(table, _(qp_result_set_texts[i].name), text);
    }
    if (n_text_rows)
        *n_text_rows = table->rows->len;
    qp_table_add_value(table, _("Stimulus"), stimulus_text(result_set));
    add_range(table, _("Rate of the response"), result_set,
              G_STRUCT_OFFSET(QpResult, reply_rate_hz), 0, (QpFigureKind){.unit = "Hz"});
    add_range(table, _("Clock offset"), result_set, G_STRUCT_OFFSET(QpResult, clock_ppm), NAN,
              (QpFigureKind){.unit = "ppm", .decimals = 1});
    add_settings(table, result_set);
    if (result_set->has_calibrations) {
        add_ports(table, _("Calibration of the outputs"), result_set->outputs,
                  result_set->n_channels);
        add_ports(table, _("Calibration of the inputs"), result_set->inputs,
                  result_set->n_channels);
    } else {
        qp_table_add_value(table, _("Calibration"),
                           g_strdup(_("None: levels refer to digital full scale")));
    }
    return table;
}

char *qp_result_method_text(const QpResult *result, const QpTestSettings *common)
{
    g_autoptr(GString) own = g_string_new(NULL);
    for (size_t i = 0; i < qp_n_test_settings; i++) {
        g_autofree char *value = setting_text(&result->settings, i);
        if (qp_test_setting_of(&result->settings, &qp_test_settings[i]) !=
            qp_test_setting_of(common, &qp_test_settings[i]))
            qp_list_take(own, "; ", g_strjoin(" ", qp_test_settings[i].key, value, NULL));
    }
    if (own->len == 0)
        return g_strdup(_(result->method->how));
    return g_strdup_printf(_("%s Its own settings: %s."), _(result->method->how), own->str);
}
