/* What `test` prints and writes. */
#include "cli/test_results.h"

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "cli/output.h"
#include "report/results/file.h"
#include "report/results/report.h"
#include "report/results/set_text.h"
#include "testset/plan/plan.h"

static QpTable *methods_table(void)
{
    QpTable *table = qp_table_new(TRUE, 0);
    qp_table_add_row(table, _("Method"), _("Clause"), _("Unit"), _("Result"));
    for (const QpMethod *method = qp_methods; method < qp_methods + qp_n_methods; method++) {
        qp_table_add_row(table, method->id, method->clause, method->unit);
        qp_table_take(table, method->needs & QP_NEEDS_PERSON
                                 ? g_strdup_printf(_("%s (guided)"), _(method->name))
                                 : g_strdup(_(method->name)));
    }
    qp_table_add_row(table, "multitone", "A.2", "", _("All eight results of the multitone"));
    return table;
}

static QpTable *settings_table(void)
{
    QpTable *table = qp_table_new(TRUE, 0);
    qp_table_add_row(table, _("Setting"), _("Usual"), C_("of a setting", "Range"), _("Meaning"));
    for (const QpTestSetting *s = qp_test_settings; s < qp_test_settings + qp_n_test_settings;
         s++) {
        qp_table_add_row(table, s->key);
        qp_table_take(table, s->words ? g_strdup(*s->words) : g_strdup_printf("%g", s->by_default));
        qp_table_take(table,
                      s->words ? qp_test_setting_list_words(s)
                               : g_strdup_printf(_("%.10g to %.10g %s"), s->low, s->high, s->unit));
        qp_table_add(table, _(s->help));
    }
    return table;
}

static QpTable *plans_table(void)
{
    QpTable *table = qp_table_new(TRUE, 0);
    qp_table_add_row(table, _("Plan"), _("Purpose"));
    for (size_t i = 0; i < qp_n_shipped_plans; i++) {
        qp_table_add_row(table, qp_shipped_plans[i].id, _(qp_shipped_plans[i].summary));
    }
    return table;
}

static void print_json_list(void)
{
    JsonBuilder *json = qp_begin_json();
    qp_json_begin_array(json, "methods");
    for (const QpMethod *method = qp_methods; method < qp_methods + qp_n_methods; method++) {
        json_builder_begin_object(json);
        qp_json_text(json, "method", method->id);
        qp_json_text(json, "clause", method->clause);
        qp_json_text(json, "unit", method->unit);
        qp_json_text(json, "name", method->name);
        json_builder_end_object(json);
    }
    qp_print_json(json_builder_end_array(json));
}

void qp_test_print_list(gboolean json)
{
    if (json) {
        print_json_list();
        return;
    }
    qp_print_table(methods_table());
    qp_print_table(settings_table());
    qp_print_table(plans_table());
}

static gboolean write_reports(const QpTestOutput *output, const QpResultSet *result_set)
{
    gboolean are_written = TRUE;
    for (const char *const *path = output->reports; path && *path; path++) {
        g_autoptr(GError) error = NULL;
        if (!qp_result_set_report(result_set, *path, &error)) {
            qp_say("%s", error->message);
            are_written = FALSE;
        }
    }
    return are_written;
}

static void print_result_set(const QpResultSet *result_set, gboolean is_json)
{
    if (is_json) {
        JsonBuilder *json = qp_begin_json();
        qp_result_set_add_json(json, result_set);
        qp_print_json(json);
        return;
    }
    qp_print_table(qp_result_set_summary_table(result_set));
    qp_print_table(qp_result_set_remarks_table(result_set));
    g_autofree char *tally = qp_result_set_tally_text(result_set);
    printf("\n%s\n", tally);
}

/* Names the results of one status, with the reason of the first. Returns whether there are any. */
static gboolean say_which(const QpResultSet *result_set, QpStatus status, const char *heading)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    const char *reason = NULL;
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        if (result->status != status)
            continue;
        reason = ids->len ? reason : qp_text_translated(result->reason);
        g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", result->method->id);
    }
    if (ids->len)
        qp_say(qp_result_set_count(result_set, status) > 1 ? _("%s: %s. The first: %s")
                                                           : _("%s: %s. %s"),
               heading, ids->str, reason ? reason : "");
    return ids->len > 0;
}

QpExit qp_test_deliver(const QpTestOutput *output, const QpResultSet *result_set)
{
    gboolean are_written = write_reports(output, result_set);
    print_result_set(result_set, output->json);
    for (const char *const *path = output->reports; are_written && path && *path; path++)
        qp_say_written(*path);
    say_which(result_set, QP_SKIPPED, _("Skipped"));
    gboolean has_failed = say_which(result_set, QP_FAIL, _("Failed"));
    if (say_which(result_set, QP_INVALID, _("Invalid")) || !are_written)
        return QP_EXIT_UNMEASURED;
    return has_failed ? QP_EXIT_FAILED : QP_EXIT_DONE;
}
