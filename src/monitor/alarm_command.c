/* Runs the user's command, with no shell, one run at a time. */
#include "monitor/alarm_command.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <signal.h>

#include "base/error.h"
#include "base/subprocess.h"

typedef struct {
    char *key;
    GStrv environment;
} Run;

struct QpAlarmCommand {
    GStrv words;
    GQueue waiting;
    QpProcess *running; /* or NULL */
    GPtrArray *ended;   /* QpProcess: those whose children may still run */
    gint64 deadline_us;
    gboolean was_killed;
    char *trouble;
};

static void free_run(gpointer data)
{
    Run *run = data;
    g_free(run->key);
    g_strfreev(run->environment);
    g_free(run);
}

QpAlarmCommand *qp_alarm_command_new(const char *text, GError **error)
{
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(text, NULL, &words, NULL)) {
        qp_usage_error(error, _("The alarm command is empty, or one of its quotes is not closed."));
        return NULL;
    }
    g_autofree char *program = g_find_program_in_path(words[0]);
    if (!program) {
        qp_usage_error(error,
                       _("There is no program “%s” to run on an alarm. Give its whole path, and "
                         "check that it is executable."),
                       words[0]);
        return NULL;
    }
    QpAlarmCommand *command = g_new0(QpAlarmCommand, 1);
    command->words = g_steal_pointer(&words);
    command->ended = g_ptr_array_new_with_free_func((GDestroyNotify)qp_process_free);
    return command;
}

void qp_alarm_command_free(QpAlarmCommand *command)
{
    if (command->running) {
        qp_process_wait(command->running, QP_COMMAND_GRACE_S);
        g_ptr_array_add(command->ended, command->running);
    }
    for (unsigned i = 0; i < command->ended->len; i++)
        qp_process_signal(command->ended->pdata[i], SIGKILL);
    g_ptr_array_unref(command->ended);
    g_queue_clear_full(&command->waiting, free_run);
    g_strfreev(command->words);
    g_free(command->trouble);
    g_free(command);
}

static gboolean poll_released(gpointer data)
{
    QpAlarmCommand *command = data;
    qp_alarm_command_poll(command, g_get_monotonic_time());
    if (command->running || command->ended->len > 0)
        return G_SOURCE_CONTINUE;
    qp_alarm_command_free(command);
    return G_SOURCE_REMOVE;
}

void qp_alarm_command_release(QpAlarmCommand *command)
{
    g_queue_clear_full(&command->waiting, free_run);
    if (poll_released(command))
        g_timeout_add_seconds(1, poll_released, command);
}

static int compare_key(gconstpointer run, gconstpointer key)
{
    return g_strcmp0(((const Run *)run)->key, key);
}

void qp_alarm_command_queue(QpAlarmCommand *command, const char *key, const char *const *variables)
{
    GList *stale = g_queue_find_custom(&command->waiting, key, compare_key);
    if (stale) {
        free_run(stale->data);
        g_queue_delete_link(&command->waiting, stale);
    }
    Run run = {g_strdup(key), g_get_environ()};
    for (; *variables; variables++) {
        g_auto(GStrv) parts = g_strsplit(*variables, "=", 2);
        run.environment = g_environ_setenv(run.environment, parts[0], parts[1], TRUE);
    }
    g_queue_push_tail(&command->waiting, g_memdup2(&run, sizeof run));
}

static void set_trouble(QpAlarmCommand *command, const char *cause)
{
    g_clear_pointer(&command->trouble, g_free);
    g_autofree char *name = g_filename_display_name(command->words[0]);
    if (cause)
        command->trouble = g_strdup_printf(_("The alarm command “%s” failed: %s."), name, cause);
}

static void start(QpAlarmCommand *command, gint64 now_us)
{
    Run *run = g_queue_pop_head(&command->waiting);
    QpProcessOptions options = {run->environment, STDERR_FILENO, -1, .keeps_terminal = TRUE,
                                .grace_s = QP_COMMAND_GRACE_S};
    command->running = qp_process_start((const char *const *)command->words, &options);
    if (!command->running)
        set_trouble(command, g_strerror(errno));
    free_run(run);
    command->deadline_us = now_us + QP_COMMAND_TIMEOUT_S * G_TIME_SPAN_SECOND;
    command->was_killed = FALSE;
}

static void reap(QpAlarmCommand *command, gint64 now_us)
{
    if (!qp_process_wait(command->running, 0)) {
        if (now_us > command->deadline_us)
            command->was_killed |= qp_process_signal(command->running, SIGKILL);
        return;
    }
    g_autoptr(GError) error = NULL;
    int status = qp_process_status(command->running);
    g_ptr_array_add(command->ended, g_steal_pointer(&command->running));
    if (status == QP_STATUS_LOST)
        set_trouble(command, _("its exit status was lost"));
    else if (g_spawn_check_wait_status(status, &error))
        set_trouble(command, NULL);
    else
        set_trouble(command,
                    command->was_killed ? _("it took too long, and was killed") : error->message);
}

void qp_alarm_command_poll(QpAlarmCommand *command, gint64 now_us)
{
    if (command->running)
        reap(command, now_us);
    for (unsigned i = command->ended->len; i-- > 0;)
        if (!qp_process_signal(command->ended->pdata[i], 0))
            g_ptr_array_remove_index_fast(command->ended, i);
    if (!command->running && command->waiting.length > 0)
        start(command, now_us);
}

gboolean qp_alarm_command_is_idle(const QpAlarmCommand *command)
{
    return !command->running && command->waiting.length == 0;
}

const char *qp_alarm_command_trouble(const QpAlarmCommand *command)
{
    return command->trouble;
}
