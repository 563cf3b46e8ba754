/* Runs the user's command, with no shell, one run at a time. */
#include "monitor/alarm_command.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"

typedef struct {
    char *key;
    GStrv environment;
} Run;

struct QpAlarmCommand {
    GStrv words;
    GQueue waiting;
    pid_t pid; /* 0 while nothing runs */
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
    return command;
}

static void on_late_exit(GPid pid, int status, gpointer data)
{
    g_spawn_close_pid(pid);
}

void qp_alarm_command_free(QpAlarmCommand *command)
{
    if (command->pid)
        g_child_watch_add(command->pid, on_late_exit, NULL);
    g_queue_clear_full(&command->waiting, free_run);
    g_strfreev(command->words);
    g_free(command->trouble);
    g_free(command);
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

/*
 * Not GLib's spawning, which forks, and so would make the JACK callback fault on its pages. The
 * command's standard output is not ours, which may be the log.
 */
static int spawn(QpAlarmCommand *command, char **environment)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETSIGMASK);
    int cause = posix_spawnp(&command->pid, command->words[0], &files, &attributes, command->words,
                             environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return cause;
}

static void start(QpAlarmCommand *command, gint64 now_us)
{
    Run *run = g_queue_pop_head(&command->waiting);
    int cause = spawn(command, run->environment);
    free_run(run);
    command->deadline_us = now_us + QP_COMMAND_TIMEOUT_S * G_TIME_SPAN_SECOND;
    command->was_killed = FALSE;
    if (cause) {
        command->pid = 0;
        set_trouble(command, g_strerror(cause));
    }
}

static void reap(QpAlarmCommand *command, gint64 now_us)
{
    int status = 0;
    if (waitpid(command->pid, &status, WNOHANG) == 0) {
        if (now_us > command->deadline_us)
            command->was_killed |= kill(-command->pid, SIGKILL) == 0;
        return;
    }
    g_autoptr(GError) error = NULL;
    command->pid = 0;
    if (g_spawn_check_wait_status(status, &error))
        set_trouble(command, NULL);
    else
        set_trouble(command,
                    command->was_killed ? _("it took too long, and was killed") : error->message);
}

void qp_alarm_command_poll(QpAlarmCommand *command, gint64 now_us)
{
    if (command->pid)
        reap(command, now_us);
    if (!command->pid && command->waiting.length > 0)
        start(command, now_us);
}

gboolean qp_alarm_command_is_idle(const QpAlarmCommand *command)
{
    return !command->pid && command->waiting.length == 0;
}

const char *qp_alarm_command_trouble(const QpAlarmCommand *command)
{
    return command->trouble;
}
