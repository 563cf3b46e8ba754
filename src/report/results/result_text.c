/* One result in words. */
#include "report/results/result_text.h"

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "report/level_text.h"

static const struct {
    const char *key;
    QpFigureKind kind;
} kinds[] = {
    {"a_weighted_dbfs", {N_("A-weighted"), "dBFS", 1}},
    {"difference_dbfs", {N_("Level of the difference"), "dBFS", 1}},
    {"drift_percent", {N_("Drift"), "%", 4}},
    {"even_order_db", {N_("Even order"), "dB", 1}},
    {"frames", {N_("In frames"), "", 3}},
    {"frequency_hz", {N_("Frequency"), "Hz", 0}},
    {"highest_hz", {N_("Measured up to"), "Hz", 0}},
    {"level_dbfs", {N_("Output level"), "dBFS", 2}},
    {"level_dbu", {N_("Analogue level"), "dBu", 2}},
    {"level_volts", {N_("Analogue level"), "V", 0}},
    {"loop_gain_db", {N_("Gain of the loop"), "dB", 2}},
    {"low_frequency_db", {N_("Low frequency"), "dB", 1}},
    {"mains_hz", {N_("Mains frequency"), "Hz", 0}},
    {"odd_order_db", {N_("Odd order"), "dB", 1}},
    {"phase_delay_ms", {N_("Phase delay"), "ms", 4}},
    {"quasi_peak_percent", {N_("Weighted quasi-peak"), "%", 4}},
    {"rms_percent", {N_("Weighted r.m.s."), "%", 4}},
    {"scatter_dbfs", {N_("Noise in each reading"), "dBFS", 1}},
    {"speed_error_percent", {N_("Speed error"), "%", 4}},
    {"thdn_over_db", {N_("THD+N at +3 dBFS"), "dB", 1}},
    {"thdn_under_db", {N_("THD+N at -3 dBFS"), "dB", 1}},
    {"tone_dbfs", {N_("Each tone sent at"), "dBFS", 2}},
    {"unweighted_dbfs", {N_("Unweighted"), "dBFS", 1}},
    {"unweighted_dbq0s", {N_("Unweighted"), "dBq0s", 1}},
    {"unweighted_percent", {N_("Unweighted"), "%", 4}},
    {"weighted_dbfs", {N_("Weighted"), "dBFS", 1}},
};

QpFigureKind qp_figure_kind(const char *key)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (g_str_equal(key, kinds[i].key))
            return kinds[i].kind;
    return (QpFigureKind){key, "", 3};
}

char *qp_figure_text(QpFigureKind kind, double value, gboolean with_unit)
{
    if (g_str_equal(kind.unit, "V") && !isnan(value))
        return qp_format_level((QpLevel){value, QP_UNIT_VOLTS}, 0);
    return qp_format_number(value, kind.decimals, with_unit ? kind.unit : "");
}

/* Cairo refuses a whole PDF that has one of Unicode's noncharacters. */
static gboolean is_unprintable(gunichar c)
{
    return g_unichar_iscntrl(c) || g_unichar_type(c) == G_UNICODE_LINE_SEPARATOR ||
           g_unichar_type(c) == G_UNICODE_PARAGRAPH_SEPARATOR || (c >= 0xfdd0 && c <= 0xfdef) ||
           (c & 0xfffe) == 0xfffe;
}

char *qp_one_line(const char *text)
{
    char *line = g_utf8_make_valid(text, -1);
    for (char *c = line, *next; *c; c = next) {
        next = g_utf8_next_char(c);
        if (is_unprintable(g_utf8_get_char(c)))
            memset(c, ' ', next - c);
    }
    return g_strstrip(line);
}

void qp_list_take(GString *list, const char *separator, char *item)
{
    g_string_append_printf(list, "%s%s", list->len > 0 ? separator : "", item);
    g_free(item);
}

char *qp_channels_text(unsigned first, unsigned last)
{
    return first == last ? g_strdup_printf(_("Channel %u"), first + 1)
                         : g_strdup_printf(_("Channels %u to %u"), first + 1, last + 1);
}

const char *qp_status_text(QpStatus status)
{
    static const char *const texts[] = {N_("Measured"), N_("Pass"), N_("Fail"), N_("Invalid"),
                                        N_("Skipped")};
    return _(texts[status]);
}

const char *qp_bound_sign(const QpMethod *method)
{
    return method->worst == QP_WORST_LOWEST ? ">" : "<";
}

char *qp_result_value_text(const QpResult *result, unsigned channel, gboolean with_unit)
{
    const QpMethod *method = result->method;
    const QpFinding *finding = channel < result->n_channels ? &result->channels[channel] : NULL;
    const char *unit = with_unit ? method->unit : "";
    if (!finding || !finding->is_bound || !isfinite(finding->value))
        return qp_format_number(finding ? finding->value : NAN, method->decimals, unit);
    gboolean both = qp_finding_is_two_sided(finding, method);
    g_autofree char *number =
        qp_format_number(both ? fabs(finding->value) : finding->value, method->decimals, unit);
    return g_strdup_printf("%s %s%s", qp_bound_sign(method), both ? "±" : "", number);
}

char *qp_result_worst_text(const QpResult *result)
{
    return qp_result_value_text(result, qp_result_worst_channel(result, result->method->worst),
                                TRUE);
}

static char *range_text(double low, double high)
{
    if (isnan(low) || isnan(high))
        return g_strdup_printf("%s %g", isnan(low) ? "≤" : "≥", isnan(low) ? high : low);
    if (low == high)
        return g_strdup_printf("= %g", low);
    return low == -high ? g_strdup_printf("±%g", high) : g_strdup_printf(_("%g to %g"), low, high);
}

char *qp_result_limits_text(const QpResult *result, gboolean with_unit)
{
    const QpLimits *limits = &result->limits;
    GString *text = g_string_new(NULL);
    if (!isnan(limits->low) || !isnan(limits->high))
        qp_list_take(text, "", range_text(limits->low, limits->high));
    if (text->len > 0 && with_unit && *result->method->unit)
        g_string_append_printf(text, " %s", result->method->unit);
    if (limits->low_mask.n_points > 0 || limits->high_mask.n_points > 0)
        qp_list_take(text, ", ", g_strdup(_("mask")));
    return g_string_free(text, FALSE);
}

char *qp_warning_words(unsigned warnings, const char *(*name)(QpWarning warning))
{
    GString *words = g_string_new(NULL);
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (warnings >> bit & 1)
            qp_list_take(words, ", ", g_strdup(name(1 << bit)));
    return g_string_free(words, FALSE);
}

/* A recording's one spoilt take is its reason, and was not played again. */
static gboolean was_repeated(const QpResult *result)
{
    return result->repeats &&
           (result->repeats[1] || g_strcmp0(result->repeats[0], result->reason) != 0);
}

char *qp_result_labels(const QpResult *result)
{
    GString *labels = g_string_new(NULL);
    qp_list_take(labels, "", qp_warning_words(qp_result_warnings(result), qp_warning_label));
    if (qp_result_is_partial(result))
        qp_list_take(labels, ", ", g_strdup(_("partial")));
    else if (was_repeated(result) && result->n_channels > 0)
        qp_list_take(labels, ", ", g_strdup(_("repeated")));
    return g_string_free(labels, FALSE);
}

/* Each cause is given once, and the result's own reason not again. */
static void add_repeats(GString *text, const QpResult *result)
{
    unsigned n = g_strv_length(result->repeats);
    qp_list_take(text, " ",
                 g_strdup_printf(ngettext("%u take was spoilt.", "%u takes were spoilt.", n), n));
    for (unsigned i = 0; i < n; i++) {
        g_autofree char *cause = qp_one_line(qp_text_translated(result->repeats[i]));
        if (!strstr(text->str, cause))
            qp_list_take(text, " ", g_steal_pointer(&cause));
    }
}

static char *warning_remark(const QpResult *result, QpWarning warning)
{
    g_autoptr(GString) channels = g_string_new(NULL);
    unsigned n = 0;
    for (unsigned c = 0; c < result->n_channels; c++)
        if (result->channels[c].warnings & warning) {
            qp_list_take(channels, ", ", g_strdup_printf("%u", c + 1));
            n++;
        }
    if (n == result->n_channels)
        return g_strdup(qp_warning_text(warning));
    return g_strdup_printf(ngettext("Channel %s: %s", "Channels %s: %s", n), channels->str,
                           qp_warning_text(warning));
}

char *qp_result_remarks(const QpResult *result)
{
    GString *text = g_string_new(NULL);
    if (result->reason)
        qp_list_take(text, "", qp_one_line(qp_text_translated(result->reason)));
    if (was_repeated(result))
        add_repeats(text, result);
    if (qp_result_is_partial(result))
        qp_list_take(
            text, " ",
            g_strdup(_("The channels with a figure came back whole, but are not judged.")));
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (qp_result_warnings(result) >> bit & 1)
            qp_list_take(text, " ", warning_remark(result, 1 << bit));
    return g_string_free(text, FALSE);
}
