/* Runs other programs, each in a process group of its own that cannot outlive this process. */
#include "base/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>

#include "base/error.h"

enum {
    N_FDS = QP_KEPT_FD + 1,
    MOST_STDERR_BYTES = 600,
    PIPE_BYTES = 65536,
    POLL_MS = 5,
};

/*
 * posix_spawn() cannot ask for a signal at the parent's death. So each program has a watchdog, a
 * shell that reads the program's id from a pipe, and signals its group when that pipe closes.
 */
static const char watchdog_script[] =
    "while read -r line; do id=$line; done; command -p sleep $1; kill -s $2 -- -$id";

/* A program that names itself to the watchdog is not unwatched even while it starts. */
static const char launcher_script[] = "echo $$ && exec \"$@\" >/dev/null";

struct QpProcess {
    pid_t pid, watchdog; /* 0 for none */
    int pipe[2];         /* to the watchdog; both ends are held, so a write raises no SIGPIPE */
    gboolean has_ended;
    int status;
};

/* Each of `fds` becomes the descriptor of its index; -1 is /dev/null. Returns 0 or an errno. */
static int spawn(pid_t *pid, const char *const *words, char **environment, const int fds[N_FDS],
                 short group_flag)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    int copies[N_FDS]; /* out of the way of each other's targets */
    for (int i = 0; i < N_FDS; i++) {
        copies[i] = fcntl(fds[i], F_DUPFD_CLOEXEC, N_FDS);
        if (copies[i] >= 0)
            posix_spawn_file_actions_adddup2(&files, copies[i], i);
        else
            posix_spawn_file_actions_addopen(&files, i, "/dev/null", O_RDWR, 0);
    }
    posix_spawn_file_actions_addclosefrom_np(&files, fds[QP_KEPT_FD] < 0 ? QP_KEPT_FD : N_FDS);
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes,
                             (short)(group_flag | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK));
    int cause = posix_spawnp(pid, words[0], &files, &attributes, (char **)words, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    for (int i = 0; i < N_FDS; i++)
        if (copies[i] >= 0)
            close(copies[i]);
    return cause;
}

static int start_watchdog(QpProcess *process, const QpProcessOptions *options)
{
    if (pipe2(process->pipe, O_CLOEXEC) != 0)
        return errno;
    g_autofree char *grace_s = g_strdup_printf("%u", options->grace_s);
    const char *name = options->is_server ? "TERM" : "KILL";
    const char *words[] = {"/bin/sh", "-c", watchdog_script, "watchdog", grace_s, name, NULL};
    return spawn(&process->watchdog, words, (char *[]){NULL}, (int[]){process->pipe[0], -1, -1, -1},
                 POSIX_SPAWN_SETSID);
}

/* The launcher is for a server, and for a script with no "#!" line, which only a shell can run. */
static int start_program(QpProcess *process, const char *const *words,
                         const QpProcessOptions *options)
{
    char **environment = options->environment ? options->environment : environ;
    short group_flag = options->keeps_terminal ? POSIX_SPAWN_SETPGROUP : POSIX_SPAWN_SETSID;
    int fds[N_FDS] = {-1, -1, options->stderr_fd, options->kept_fd};
    if (!options->is_server) {
        int cause = spawn(&process->pid, words, environment, fds, group_flag);
        if (cause != ENOEXEC)
            return cause || dprintf(process->pipe[1], "%d\n", process->pid) > 0 ? cause : errno;
    }
    g_autofree char *path = g_find_program_in_path(words[0]);
    if (!path)
        return ENOENT;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "/bin/sh", "-c", launcher_script, "sh", NULL);
    g_strv_builder_addv(builder, (const char **)words);
    g_auto(GStrv) launcher = g_strv_builder_end(builder);
    fds[STDOUT_FILENO] = process->pipe[1];
    return spawn(&process->pid, (const char *const *)launcher, environment, fds, group_flag);
}

QpProcess *qp_process_start(const char *const *words, const QpProcessOptions *options)
{
    /* Our parent may have left SIGCHLD ignored, and the kernel would then discard every status. */
    struct sigaction action;
    if (sigaction(SIGCHLD, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
        signal(SIGCHLD, SIG_DFL);
    QpProcess *process = g_new(QpProcess, 1);
    *process = (QpProcess){.pipe = {-1, -1}, .status = QP_STATUS_LOST};
    int cause = start_watchdog(process, options);
    if (!cause)
        cause = start_program(process, words, options);
    if (!cause)
        return process;
    qp_process_free(process);
    errno = cause;
    return NULL;
}

gboolean qp_process_wait(QpProcess *process, double most_s)
{
    gint64 end_us = g_get_monotonic_time() + (gint64)(most_s * G_USEC_PER_SEC);
    while (!process->has_ended && waitpid(process->pid, &process->status, WNOHANG) == 0) {
        if (g_get_monotonic_time() >= end_us)
            return FALSE;
        g_usleep(G_TIME_SPAN_MILLISECOND);
    }
    return process->has_ended = TRUE;
}

int qp_process_status(const QpProcess *process)
{
    return process->status;
}

gboolean qp_process_signal(QpProcess *process, int number)
{
    /* As a container's first process we inherit the group's orphans, which count until reaped. */
    while (process->has_ended && waitpid(-process->pid, NULL, WNOHANG) > 0)
        continue;
    return kill(-process->pid, number) == 0;
}

static void kill_group(pid_t *leader)
{
    if (*leader && kill(-*leader, SIGKILL) == 0)
        TEMP_FAILURE_RETRY(waitpid(*leader, NULL, 0));
    *leader = 0;
}

void qp_process_stop(QpProcess *process, double timeout_s)
{
    qp_process_signal(process, SIGTERM);
    kill_group(&process->watchdog); /* which would send a second */
    qp_process_wait(process, timeout_s);
    qp_process_free(process);
}

void qp_process_free(QpProcess *process)
{
    if (!process->has_ended)
        kill_group(&process->pid);
    kill_group(&process->watchdog);
    close(process->pipe[0]);
    close(process->pipe[1]);
    g_free(process);
}

/* Keeps the end of what is written to a pipe, whose other end we hold too. */
static void read_tail(int fd, GString *tail, int wait_ms)
{
    char bytes[PIPE_BYTES];
    if (poll(&(struct pollfd){fd, POLLIN, 0}, 1, wait_ms) <= 0)
        return;
    ssize_t n_bytes = read(fd, bytes, sizeof bytes);
    g_string_append_len(tail, bytes, MAX(n_bytes, 0));
    if (tail->len > MOST_STDERR_BYTES)
        g_string_prepend(g_string_erase(tail, 0, (gssize)(tail->len - MOST_STDERR_BYTES)), "…");
}

/* As text that cannot drive a terminal. */
static char *printable(const GString *bytes)
{
    char *text = g_utf8_make_valid(bytes->str, (gssize)bytes->len);
    for (char *c = text; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = *c == '\n' || *c == '\r' ? '\n' : ' ';
    return g_strstrip(text);
}

static char *describe_failure(const QpProcess *process, const char *name, double limit_s)
{
    if (!process->has_ended)
        return g_strdup_printf(_("“%s” was stopped at the time limit of %g s. If it is just slow, "
                                 "raise the limit."),
                               name, limit_s);
    if (process->status == QP_STATUS_LOST)
        return g_strdup_printf(_("“%s” has ended, but its exit status was lost."), name);
    if (WIFSIGNALED(process->status))
        return g_strdup_printf(_("“%s” was ended by a signal: %s."), name,
                               g_strsignal(WTERMSIG(process->status)));
    return g_strdup_printf(_("“%s” failed with status %d."), name, WEXITSTATUS(process->status));
}

static gboolean run_to_end(QpProcess *process, const char *name, int stderr_fd, double limit_s,
                           GCancellable *cancellable, GError **error)
{
    g_autoptr(GString) tail = g_string_new(NULL);
    g_autoptr(GTimer) timer = g_timer_new();
    while (!qp_process_wait(process, 0) && !g_cancellable_is_cancelled(cancellable) &&
           g_timer_elapsed(timer, NULL) <= limit_s)
        read_tail(stderr_fd, tail, POLL_MS);
    read_tail(stderr_fd, tail, 0);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    if (process->status == 0)
        return TRUE;
    g_autofree char *failure = describe_failure(process, name, limit_s), *text = printable(tail);
    return qp_fail(error, QP_ERROR_SIGNAL, "%s%s%s", failure, *text ? "\n" : "", text);
}

gboolean qp_program_run(char **words, double limit_s, GCancellable *cancellable, GError **error)
{
    g_autofree char *name = g_filename_display_name(words[0]);
    int ends[2] = {-1, -1};
    g_autoptr(QpProcess) process = NULL;
    if (pipe2(ends, O_CLOEXEC) == 0)
        process = qp_process_start((const char *const *)words,
                                   &(QpProcessOptions){.stderr_fd = ends[1], .kept_fd = -1});
    if (!process && errno == ENOENT)
        qp_fail(error, QP_ERROR_FILE,
                _("There is no program “%s”. Install it, or give its whole path."), name);
    else if (!process)
        qp_fail(error, QP_ERROR_FILE, _("Cannot run “%s”: %s."), name, g_strerror(errno));
    gboolean ok = process && run_to_end(process, name, ends[0], limit_s, cancellable, error);
    close(ends[0]);
    close(ends[1]);
    return ok;
}
