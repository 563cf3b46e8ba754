/* A verification in words, tables and JSON. */
#include "report/verify/checks.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/number_format.h"

static const struct {
    QpTerms terms;
    const char *word; /* in JSON */
    const char *mark;
} sources[] = {
    {QP_OWN_LIMITS, "own", " ‡"},
    {QP_UNCONFIRMED, "unconfirmed", " †"},
    {QP_AS_STATED, "standard", ""},
};

static size_t source_of(const QpCheck *check)
{
    size_t i = 0;
    while ((check->procedure->terms & sources[i].terms) != sources[i].terms)
        i++;
    return i;
}

const char *qp_verification_legend(void)
{
    return _("A check is left out, and not passed, if the rate is too low to carry its signal. "
             "The margin is the distance to the nearer limit. Limits are the standard's, unless "
             "marked. † From a secondary source, and not checked against the standard itself. "
             "‡ Quasipeak's own: the standard gives no tolerance, or none was found.");
}

const char *qp_verification_scope(void)
{
    return _(
        "The signals go straight from the generator to the meters. The sound card is not "
        "tested, nor are the clauses on impedance, temperature, magnetic fields and the supply.");
}

const char *qp_verification_verdict_text(const QpVerification *verification)
{
    if (qp_verification_count(verification, NULL, QP_CHECK_FAILED) > 0)
        return _("Failed");
    return qp_verification_passed(verification) ? _("Passed") : _("Not finished");
}

char *qp_verification_tally_text(const QpVerification *verification, const QpProcedures *table)
{
    unsigned n_passed = qp_verification_count(verification, table, QP_CHECK_PASSED);
    unsigned n_failed = qp_verification_count(verification, table, QP_CHECK_FAILED);
    unsigned n_left = qp_verification_count(verification, table, QP_CHECK_LEFT_OUT);
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, ngettext("%u passed", "%u passed", n_passed), n_passed);
    if (n_failed > 0)
        g_string_append_printf(text, ngettext(", %u failed", ", %u failed", n_failed), n_failed);
    if (n_left > 0)
        g_string_append_printf(text, ngettext(", %u left out", ", %u left out", n_left), n_left);
    return g_string_free(text, FALSE);
}

static char *limits_text(const QpCheck *check)
{
    double low = check->limits.lowest, high = check->limits.highest;
    const char *unit = check->procedure->unit;
    g_autofree char *range = isinf(low)     ? g_strdup_printf("≤ %g", high)
                             : low == -high ? g_strdup_printf("±%g", high)
                                            : g_strdup_printf(_("%g to %g"), low, high);
    return g_strconcat(range, *unit ? " " : "", unit, sources[source_of(check)].mark, NULL);
}

/* Enough to show a fiftieth of the room between the limits. */
static char *figure_text(const QpCheck *check, double figure, const char *unit)
{
    double room = check->limits.highest - check->limits.lowest;
    int decimals = room < 0.03 ? 4 : room < 0.5 ? 3 : 2;
    return qp_format_number(figure, g_str_equal(unit, "ms") ? 1 : decimals, unit);
}

static const char *difference_unit(const char *unit)
{
    if (g_str_equal(unit, "LUFS"))
        return "LU";
    return g_str_equal(unit, "dBFS") || g_str_equal(unit, "vu") ? "dB" : unit;
}

static char *measured_text(const QpCheck *check)
{
    if (check->state == QP_CHECK_LEFT_OUT)
        return g_strdup(_("rate too low"));
    return figure_text(check, check->measured, check->procedure->unit);
}

static void add_row(QpTable *table, const QpCheck *check)
{
    static const char *const verdicts[] = {N_("Not run"), N_("Pass"), N_("Fail"), N_("Left out")};
    const QpProcedure *procedure = check->procedure;
    qp_table_add_row(table, _(procedure->standard->name),
                     *procedure->clause ? _(procedure->clause) : "");
    qp_table_take(table, qp_procedure_name(procedure, TRUE));
    qp_table_take(table, measured_text(check));
    qp_table_take(table, limits_text(check));
    qp_table_take(table, figure_text(check, check->margin, difference_unit(procedure->unit)));
    qp_table_add(table, _(verdicts[check->state]));
}

QpTable *qp_verification_table(const QpVerification *verification, const QpProcedures *procedures)
{
    QpTable *table = qp_table_new(TRUE, 1 << 3 | 1 << 4 | 1 << 5);
    qp_table_add_row(table, _("Standard"), _("Clause"), _("Check"), _("Measured"), _("Limits"),
                     _("Margin"), _("Verdict"));
    for (unsigned i = 0; i < verification->n_checks; i++)
        if (verification->checks[i].table == procedures)
            add_row(table, &verification->checks[i]);
    return table;
}

static void begin_check(JsonBuilder *json, const QpProcedure *procedure)
{
    g_autofree char *name = qp_procedure_name(procedure, FALSE);
    const char *const *meters = procedure->standard->meters;
    qp_json_begin_object(json, NULL);
    qp_json_text(json, "standard", procedure->standard->name);
    qp_json_text(json, "clause", procedure->clause);
    qp_json_text(json, "name", name);
    qp_json_begin_array(json, "meters");
    for (size_t m = 0; m < QP_MOST_METERS && meters[m]; m++)
        qp_json_text(json, NULL, meters[m]);
    json_builder_end_array(json);
}

static void add_result(JsonBuilder *json, const QpCheck *check)
{
    qp_json_number(json, "measured", check->measured);
    qp_json_text(json, "unit", check->procedure->unit);
    qp_json_number(json, "low", check->limits.lowest);
    qp_json_number(json, "high", check->limits.highest);
    qp_json_text(json, "limits_source", sources[source_of(check)].word);
    qp_json_number(json, "margin", check->margin);
    qp_json_flag(json, "pass", check->state == QP_CHECK_PASSED);
}

static void add_reason(JsonBuilder *json, const QpCheck *check)
{
    qp_json_text(json, "reason", "rate-too-low");
    qp_json_number(json, "frequency_hz", qp_procedure_top_hz(check->procedure));
}

static void add_checks(JsonBuilder *json, const QpVerification *verification, gboolean left_out)
{
    qp_json_begin_array(json, left_out ? "left_out" : "checks");
    for (unsigned i = 0; i < verification->n_checks; i++) {
        const QpCheck *check = &verification->checks[i];
        if ((check->state == QP_CHECK_LEFT_OUT) != left_out)
            continue;
        begin_check(json, check->procedure);
        (left_out ? add_reason : add_result)(json, check);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

void qp_verification_add_json(JsonBuilder *json, const QpVerification *verification)
{
    g_autofree char *date = g_date_time_format(verification->date, "%Y-%m-%dT%H:%M:%SZ");
    qp_json_text(json, "program", "Quasipeak " QP_VERSION);
    qp_json_text(json, "date", date);
    qp_json_count(json, "rate", (guint64)verification->stream.rate_hz);
    qp_json_flag(json, "pass", qp_verification_passed(verification));
    add_checks(json, verification, FALSE);
    add_checks(json, verification, TRUE);
}
