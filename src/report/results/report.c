/* A result set laid out as a report, and written in the form that a name asks for. */
#include "report/results/report.h"

#include <glib/gi18n.h>

#include "base/atomic_file.h"
#include "base/c_locale_text.h"
#include "base/error.h"
#include "base/read_file.h"
#include "draw/text.h"
#include "report/results/file.h"
#include "report/results/result_plot.h"
#include "report/results/result_text.h"
#include "report/results/set_text.h"

enum {
    CHANNELS_IN_A_TABLE = 8,
    LONGEST_NAME = 120 /* characters of the equipment's name, outside the conditions */
};

static QpSeverity severity_of(QpStatus status)
{
    static const QpSeverity severities[QP_SKIPPED + 1] = {[QP_PASS] = QP_SEVERITY_GOOD,
                                                          [QP_FAIL] = QP_SEVERITY_BAD,
                                                          [QP_INVALID] = QP_SEVERITY_CAUTION};
    return severities[status];
}

static char *short_line(const char *text)
{
    g_autofree char *line = qp_one_line(text ? text : "");
    if (g_utf8_strlen(line, -1) <= LONGEST_NAME)
        return g_steal_pointer(&line);
    *g_utf8_offset_to_pointer(line, LONGEST_NAME) = '\0';
    return g_strconcat(line, "…", NULL);
}

static char *footer_of(const QpResultSet *result_set)
{
    g_autofree char *date = qp_result_set_date_text(result_set);
    const char *texts[] = {result_set->program, date, result_set->equipment};
    GString *footer = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        if (texts[i] && *texts[i])
            qp_list_take(footer, " · ", short_line(texts[i]));
    return g_string_free(footer, FALSE);
}

static void add_section(QpDocument *document, const char *heading, QpTable *table)
{
    if (!table)
        return;
    qp_document_add_heading(document, heading);
    qp_document_add_table(document, table);
}

static void add_summary(QpDocument *document, const QpResultSet *result_set)
{
    qp_document_add_heading(document, _("Summary"));
    qp_document_add_paragraph(
        document,
        _("Clauses are those of IEC 61606-3 unless another standard is named. A curve's value is "
          "its worst point, unless its method says otherwise. “<” and “>” mark a bound: noise or "
          "the link's range hides the true figure. −∞ is digital silence. A floor is what the "
          "bare interface gave in the reference run."));
    QpSeverity *severities =
        qp_document_add_table(document, qp_result_set_summary_table(result_set));
    for (unsigned i = 0; i < result_set->results->len; i++)
        severities[i + 1] = severity_of(qp_result_set_result(result_set, i)->status);
}

static void add_figures(QpDocument *document, const QpResultSet *result_set)
{
    unsigned n = result_set->n_channels;
    if (n <= QP_SUMMARY_CHANNELS) {
        add_section(document, _("Further figures"),
                    qp_result_set_figures_table(result_set, 0, n, FALSE));
        return;
    }
    for (unsigned first = 0; first < n; first += CHANNELS_IN_A_TABLE) {
        g_autofree char *heading = qp_channels_text(first, MIN(first + CHANNELS_IN_A_TABLE, n) - 1);
        add_section(document, heading,
                    qp_result_set_figures_table(result_set, first, CHANNELS_IN_A_TABLE, TRUE));
    }
}

static char *graph_title(const QpResult *result, gboolean is_second)
{
    GString *title = g_string_new(result->method->clause);
    qp_list_take(title, "  ", g_strdup(_(result->method->name)));
    if (is_second)
        qp_list_take(title, ": ",
                     short_line(qp_text_translated(qp_figure_kind(result->other_key).name)));
    else if (result->status != QP_MEASURED)
        qp_list_take(title, ": ", g_strdup(qp_status_text(result->status)));
    return g_string_free(title, FALSE);
}

static char *graph_note(const QpResult *result, const QpPlot *plot, gboolean is_second)
{
    g_autoptr(GString) note = g_string_new(NULL);
    g_autofree char *worst = qp_result_worst_text(result);
    g_autofree char *limits = qp_result_limits_text(result, TRUE);
    if (!is_second)
        qp_list_take(note, " ",
                     g_strdup_printf(_("Worst: %s, on channel %u."), worst,
                                     qp_result_worst_channel(result, result->method->worst) + 1));
    if (!is_second && *limits)
        qp_list_take(note, " ", g_strdup_printf(_("Limits: %s."), limits));
    if (plot->caption)
        qp_list_take(note, " ", qp_one_line(plot->caption));
    return qp_text_with_minus_signs(note->str);
}

/* The heading is used up by the first graph. */
static void add_graph(QpDocument *document, const QpResult *result, gboolean is_second,
                      const char **heading)
{
    QpPlot *plot = qp_result_plot(
        result, (QpResultView){.theme = &qp_paper_theme, .is_second_curve = is_second});
    if (!plot)
        return;
    if (*heading)
        qp_document_add_heading(document, g_steal_pointer(heading));
    g_autofree char *title = graph_title(result, is_second);
    g_autofree char *note = graph_note(result, plot, is_second);
    qp_document_add_graph(document, title, plot, note,
                          is_second ? QP_SEVERITY_PLAIN : severity_of(result->status));
}

static void add_results(QpDocument *document, const QpResultSet *result_set)
{
    add_summary(document, result_set);
    add_section(document, _("Remarks"),
                qp_with_minus_signs(qp_result_set_remarks_table(result_set), 0));
    const char *heading = _("Graphs");
    for (unsigned i = 0; i < result_set->results->len; i++) {
        add_graph(document, qp_result_set_result(result_set, i), FALSE, &heading);
        add_graph(document, qp_result_set_result(result_set, i), TRUE, &heading);
    }
    add_figures(document, result_set);
    add_section(document, _("Methods"),
                qp_with_minus_signs(qp_result_set_methods_table(result_set), 0));
}

QpDocument *qp_result_set_document(const QpResultSet *result_set)
{
    g_autofree char *name = short_line(result_set->equipment);
    g_autofree char *title =
        *name ? g_strdup_printf(_("Test report: %s"), name) : g_strdup(_("Test report"));
    g_autofree char *footer = footer_of(result_set);
    g_autofree char *tally = qp_result_set_tally_text(result_set);
    QpDocument *document = qp_document_new(title, footer);
    qp_document_add_verdict(document, qp_result_set_verdict_text(result_set), tally,
                            severity_of(qp_result_set_verdict(result_set)));
    unsigned n_text_rows = 0;
    QpTable *conditions = qp_result_set_conditions_table(result_set, &n_text_rows);
    add_section(document, _("Conditions"), qp_with_minus_signs(conditions, n_text_rows));
    if (result_set->results->len > 0)
        add_results(document, result_set);
    return document;
}

static gboolean check_extension(const char *path, GError **error)
{
    static const char *const extensions[] = {".pdf", ".html", ".htm", ".csv", ".json"};
    for (size_t i = 0; i < G_N_ELEMENTS(extensions); i++)
        if (qp_path_ends_in(path, extensions[i]))
            return TRUE;
    g_autofree char *name = g_filename_display_name(path);
    return qp_usage_error(error, _("The report “%s” must end in .pdf, .html, .csv or .json."),
                          name);
}

gboolean qp_result_set_report(const QpResultSet *result_set, const char *path, GError **error)
{
    if (!check_extension(path, error))
        return FALSE;
    if (qp_path_ends_in(path, ".json"))
        return qp_result_set_save(result_set, path, error);
    if (qp_path_ends_in(path, ".csv")) {
        g_autoptr(QpAtomicFile) file = qp_atomic_file_open(path, error);
        if (file)
            qp_result_set_write_csv(result_set, qp_atomic_file_stream(file));
        return file && qp_atomic_file_commit(file, error);
    }
    g_autoptr(QpDocument) document = qp_result_set_document(result_set);
    return qp_document_save(document, path, error);
}

gboolean qp_result_set_check_report(const char *path, GError **error)
{
    if (!check_extension(path, error))
        return FALSE;
    /* Opening a pipe and closing it again would end whatever reads from it. */
    if (g_file_test(path, G_FILE_TEST_EXISTS) &&
        !g_file_test(path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR))
        return TRUE;
    g_autoptr(QpAtomicFile) file = qp_atomic_file_open(path, error);
    return file != NULL;
}
