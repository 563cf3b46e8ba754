/* Runs quasipeak-cli as a user would, and reads what it printed. */
#include "support/cli.h"

#include <math.h>

#include "support/suite.h"

G_GNUC_PRINTF(2, 0)
static GSubprocess *start(const char *program, const char *format, va_list arguments)
{
    g_autofree char *folder = qp_test_path("");
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_append_vprintf(line, format, arguments);
    g_string_replace(line, "@", folder, 0);
    g_string_prepend(g_string_prepend_c(line, ' '), program);
    g_auto(GStrv) words = NULL;
    ck_assert(g_shell_parse_argv(line->str, NULL, &words, NULL));
    GSubprocess *process =
        g_subprocess_newv((const char *const *)words,
                          G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL);
    ck_assert_msg(process, "cannot run %s", line->str);
    return process;
}

GSubprocess *qp_cli_start(const char *format, ...)
{
    const char *build = g_getenv("QP_BUILD_DIR");
    g_autofree char *path = g_strconcat(build ? build : "build", "/src/cli/quasipeak-cli", NULL);
    g_autofree char *program = g_shell_quote(path);
    va_list arguments;
    va_start(arguments, format);
    GSubprocess *process = start(program, format, arguments);
    va_end(arguments);
    return process;
}

QpRun *qp_cli_wait(GSubprocess *process)
{
    QpRun *run = g_new0(QpRun, 1);
    ck_assert(g_subprocess_communicate_utf8(process, NULL, NULL, &run->out, &run->err, NULL));
    ck_assert_msg(g_subprocess_get_if_exited(process), "killed by a signal: %s", run->err);
    run->status = g_subprocess_get_exit_status(process);
    run->json = json_from_string(run->out, NULL);
    g_object_unref(process);
    return run;
}

void qp_run_free(QpRun *run)
{
    g_free(run->out);
    g_free(run->err);
    g_clear_pointer(&run->json, json_node_unref);
    g_free(run);
}

static JsonNode *find(const QpRun *run, const char *path)
{
    ck_assert_msg(run->json, "no JSON, exit status %d: %s", run->status, run->err);
    g_autofree char *query = g_strconcat("$.", path, NULL);
    g_autoptr(JsonNode) matches = json_path_query(query, run->json, NULL);
    ck_assert_msg(matches && json_array_get_length(json_node_get_array(matches)) == 1,
                  "no single %s in %.500s", path, run->out);
    return json_array_dup_element(json_node_get_array(matches), 0);
}

double qp_run_number(const QpRun *run, const char *path)
{
    g_autoptr(JsonNode) node = find(run, path);
    return json_node_is_null(node) ? NAN : json_node_get_double(node);
}

const char *qp_run_text(const QpRun *run, const char *path)
{
    g_autoptr(JsonNode) node = find(run, path);
    g_autofree char *text = json_to_string(node, FALSE);
    return g_intern_string(text);
}

void qp_assert_refused(const QpRun *run, int status, const char *words)
{
    ck_assert_msg(run->status == status && strstr(run->err, words),
                  "wanted status %d and “%s”, got %d and “%s”", status, words, run->status,
                  run->err);
}

void qp_tool(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autoptr(QpRun) run = qp_cli_wait(start("", format, arguments));
    va_end(arguments);
    ck_assert_msg(run->status == 0, "%s: %.500s", format, run->err);
}
