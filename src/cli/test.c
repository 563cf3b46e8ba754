/* quasipeak-cli test: the methods of IEC 61606-3, over a link. */
#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "cli/output.h"
#include "cli/test_console.h"
#include "cli/test_link.h"
#include "cli/test_results.h"
#include "report/results/file.h"
#include "report/results/report.h"
#include "testset/limit_check.h"

typedef struct {
    const char *plan, *shown_plan, *results, *reference, *equipment, *notes;
    const char *const *assignments;
    double alignment_dbfs;
    gboolean lists, is_agreed;
    QpTestOutput output;
} Request;

static void declare(QpOptions *options, Request *request, QpTestLink *link)
{
    qp_options_text(options, "plan", _("NAME|FILE"),
                    _("Run quick, converter, circuit, tape or a file"), &request->plan);
    qp_options_list(options, "set", _("KEY=VALUE"),
                    _("Change a setting; or with METHOD.KEY, a method’s setting or limit"),
                    &request->assignments);
    qp_options_alignment(options, &request->alignment_dbfs);
    qp_test_link_declare(link, options);
    qp_options_flag(options, "yes", _("Send to the ports without asking"), &request->is_agreed);
    qp_options_letter(options, 'y');
    qp_options_text(options, "reference", _("FILE"),
                    _("Take out a saved run of the bare interface"), &request->reference);
    qp_options_text(options, "equipment", _("TEXT"), _("What is being tested, for the reports"),
                    &request->equipment);
    qp_options_text(options, "notes", _("TEXT"), _("Remarks for the reports"), &request->notes);
    qp_options_list(options, "report", _("FILE"),
                    _("Write a .pdf, .html, .csv or .json; once for each"),
                    &request->output.reports);
    qp_options_text(options, "results", _("FILE"),
                    _("Reopen a .json report, to report it or to apply a plan’s limits"),
                    &request->results);
    qp_options_single(options);
    qp_options_flag(options, "list", _("List the methods, the settings and the plans"),
                    &request->lists);
    qp_options_text(options, "show-plan", _("NAME"), _("Print a shipped plan’s file, to be edited"),
                    &request->shown_plan);
    qp_options_json(options, &request->output.json);
}

static gboolean check_apart(const char *path, const char *const *others, size_t n, GError **error)
{
    for (size_t i = 0; path && i < n; i++)
        if (others[i] && qp_is_same_file(path, others[i]))
            return qp_usage_error(error, _("This run already uses “%s”. Choose another name."),
                                  path);
    return TRUE;
}

/* Fails if a report cannot be written, or if any file would be written twice or over an input. */
static gboolean check_paths(const Request *request, const QpTestLink *link, GError **error)
{
    const char *written[] = {link->stimulus, link->keep};
    const char *read[] = {link->response, request->plan, request->reference, request->results};
    if (g_strcmp0(link->keep, "-") == 0 ||
        (request->output.json && g_strcmp0(link->stimulus, "-") == 0))
        return qp_usage_error(error, _("The results go to standard output. Name a file, not “-”."));
    for (size_t i = 0; i < G_N_ELEMENTS(written); i++)
        if (!check_apart(written[i], read, G_N_ELEMENTS(read), error) ||
            !check_apart(written[i], written, i, error))
            return FALSE;
    for (const char *const *path = request->output.reports; path && *path; path++)
        if (!check_apart(*path, read, G_N_ELEMENTS(read), error) ||
            !check_apart(*path, written, G_N_ELEMENTS(written), error) ||
            !qp_result_set_check_report(*path, error))
            return FALSE;
    return TRUE;
}

static QpPlan *choose_plan(const Request *request, const QpOptions *options, GError **error)
{
    const char *const *names = qp_options_operands(options);
    if (!request->plan == !*names) {
        qp_usage_error(error, _("Name either methods or a --plan. “--list” shows both."));
        return NULL;
    }
    g_autoptr(QpPlan) plan = request->plan ? qp_plan_open(request->plan, error) : qp_plan_new();
    for (; plan && *names; names++)
        if (!qp_plan_add(plan, *names, error))
            return NULL;
    for (const char *const *each = request->assignments; plan && each && *each; each++)
        if (!qp_plan_set(plan, *each, error)) {
            g_prefix_error(error, "--set: ");
            return NULL;
        }
    if (plan && qp_options_given(options, "alignment"))
        qp_plan_drop_alignment(plan);
    return g_steal_pointer(&plan);
}

/* Says what is about to sound, and where, and lets someone at a terminal say no. */
static gboolean announce(const Request *request, const QpTestLink *link, const QpJob *job,
                         GError **error)
{
    g_autofree char *ports = qp_test_link_ports(link, link->sends ? QP_OUTPUT : QP_INPUT);
    double peak_dbfs = NAN, seconds = qp_job_estimate(job, &peak_dbfs);
    if (seconds == 0)
        return TRUE;
    g_autofree char *length = qp_format_duration(ceil(seconds));
    g_autofree char *peak = qp_format_number(peak_dbfs, 1, "dBFS");
    if (!link->sends) {
        qp_say(_("Waiting on %s. Start the far end with the same methods and options. It takes "
                 "about %s."),
               ports, length);
        return TRUE;
    }
    qp_say(_("Test signals that peak at %s will go to %s for about %s."), peak, ports, length);
    if (link->demo)
        return TRUE;
    qp_say(_("Keep them away from loudspeakers, headphones and anything on air."));
    return request->is_agreed || qp_console_confirm(error);
}

static void sign_off_sender(const Request *request, const QpTestLink *link,
                            const QpResultSet *result_set)
{
    if (request->output.json) {
        qp_test_deliver(&(QpTestOutput){.json = TRUE}, result_set);
    } else {
        for (unsigned i = 0; i < result_set->results->len; i++)
            qp_say(_("%s is left out. %s"), qp_result_set_result(result_set, i)->method->id,
                   qp_text_translated(qp_result_set_result(result_set, i)->reason));
    }
    if (link->stimulus)
        qp_say(_("Record the equipment while it plays %s. Then give the same methods and options "
                 "with --response and the recording."),
               link->stimulus);
    if (request->output.reports || link->keep)
        qp_say(_("Nothing is measured at this end, so no report or capture is written."));
}

/* A run that ends early with nothing found leaves any older reports as they are. */
static QpExit run_job(const Request *request, const QpTestLink *link, const QpJob *job,
                      GError **error)
{
    g_autoptr(QpResultSet) result_set = NULL;
    gboolean is_whole = qp_job_run(job, &result_set, error);
    qp_console_clear_progress(job->data);
    if (link->receives &&
        (is_whole || result_set->results->len > qp_result_set_count(result_set, QP_SKIPPED)))
        return qp_test_deliver(&request->output, result_set);
    if (is_whole)
        sign_off_sender(request, link, result_set);
    return QP_EXIT_DONE;
}

static QpExit measure(const Request *request, QpTestLink *link, const QpOptions *options,
                      GCancellable *cancellable, GError **error)
{
    g_autoptr(QpConsole) console = qp_console_new(cancellable);
    g_autoptr(QpPlan) plan = choose_plan(request, options, error);
    g_autoptr(QpResultSet) reference =
        plan && request->reference ? qp_result_set_load(request->reference, error) : NULL;
    if (!plan || (request->reference && !reference) ||
        !qp_test_link_open(link, options, cancellable, error))
        return QP_EXIT_UNMEASURED;
    QpJob job = {plan,
                 link->link,
                 link->receives ? reference : NULL,
                 request->reference,
                 link->name,
                 request->equipment,
                 request->notes,
                 .outputs = link->sends ? link->outputs : NULL,
                 .inputs = link->receives ? link->inputs : NULL};
    qp_console_attend(console, &job);
    if (!qp_job_check(&job, error) || (link->client.jack && !announce(request, link, &job, error)))
        return QP_EXIT_UNMEASURED;
    return run_job(request, link, &job, error);
}

static gboolean check_reopening(const QpOptions *options, GError **error)
{
    static const char *const for_runs[] = {
        "jack", "in",   "out",      "name", "server",    "demo",      "command",  "time-limit",
        "rate", "bits", "channels", "keep", "reference", "alignment", "stimulus", "response"};
    for (size_t i = 0; i < G_N_ELEMENTS(for_runs); i++)
        if (qp_options_given(options, for_runs[i]))
            return qp_usage_error(
                error, _("--%s is for a new run, and --results reopens an old one."), for_runs[i]);
    return !*qp_options_operands(options) ||
           qp_usage_error(error, _("--results reopens a whole run. Leave out the methods."));
}

static gboolean apply_limits(const Request *request, QpResultSet *result_set, GError **error)
{
    g_autoptr(QpPlan) plan = request->plan ? qp_plan_open(request->plan, error) : NULL;
    if (request->plan && !plan)
        return FALSE;
    if (plan && qp_result_set_judge(result_set, plan) == 0)
        qp_say(_("The plan has no limit for any of these results."));
    for (const char *const *each = request->assignments; each && *each; each++)
        if (!qp_result_set_set_limit(result_set, *each, error))
            return FALSE;
    return TRUE;
}

static void replace_text(char **text, const char *by)
{
    if (!by)
        return;
    g_free(*text);
    *text = g_utf8_make_valid(by, -1);
}

static QpExit reopen(const Request *request, const QpOptions *options, GError **error)
{
    g_autoptr(QpResultSet) result_set =
        check_reopening(options, error) ? qp_result_set_load(request->results, error) : NULL;
    if (!result_set || !apply_limits(request, result_set, error))
        return QP_EXIT_UNMEASURED;
    replace_text(&result_set->equipment, request->equipment);
    replace_text(&result_set->notes, request->notes);
    QpExit status = qp_test_deliver(&request->output, result_set);
    if (result_set->is_incomplete)
        qp_fail(error, QP_ERROR_CANCELLED, _("That run was stopped before its end."));
    return status;
}

static QpExit show_plan(const char *id, GError **error)
{
    const char *text = qp_shipped_plan_text(id);
    if (text)
        fputs(text, stdout);
    else
        qp_usage_error(error, _("There is no plan “%s”. “--list” names them."), id);
    return QP_EXIT_DONE;
}

static QpExit run(QpOptions *options, GError **error)
{
    Request request = {0};
    g_autoptr(GCancellable) cancellable = g_cancellable_new(); /* outlives the link */
    g_auto(QpTestLink) link = {0};
    declare(options, &request, &link);
    if (!qp_options_parse(options, G_MAXUINT, error) || !check_paths(&request, &link, error))
        return QP_EXIT_USAGE;
    if (request.shown_plan)
        return show_plan(request.shown_plan, error);
    if (request.lists) {
        qp_test_print_list(request.output.json);
        return QP_EXIT_DONE;
    }
    if (request.results)
        return reopen(&request, options, error);
    return measure(&request, &link, options, cancellable, error);
}

const QpCommand qp_command_test = {
    "test",
    N_("(METHOD… | --plan NAME|FILE) LINK"),
    N_("Test a converter by IEC 61606-3"),
    "test --plan quick --command 'cp {in} {out}' --report wire.pdf",
    run,
};
