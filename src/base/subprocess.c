/* Runs another program to its end, in a process group of its own. */
#include "base/subprocess.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "base/error.h"

enum {
    MOST_SAID_BYTES = 600,
    PIPE_BYTES = 65536,
    LOOK_MS = 20,
};

typedef struct {
    GPid pid;
    int said_fd; /* its standard error, or -1 once that has closed */
    GString *said;
    int status;
} Program;

/* With no terminal it cannot stop to ask, and it does not outlive a crash of ours. */
static void set_apart(void *data)
{
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

static gboolean start(Program *self, char **words, GError **error)
{
    g_autoptr(GError) cause = NULL;
    GSpawnFlags flags =
        G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL;
    if (g_spawn_async_with_pipes(NULL, words, NULL, flags, set_apart, NULL, &self->pid, NULL, NULL,
                                 &self->said_fd, &cause))
        return TRUE;
    g_autofree char *name = g_filename_display_name(words[0]);
    if (g_error_matches(cause, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT))
        g_set_error(error, QP_ERROR, QP_ERROR_FILE,
                    _("There is no program “%s”. Install it, or give its whole path."), name);
    else
        g_set_error(error, QP_ERROR, QP_ERROR_FILE, _("Cannot run “%s”: %s."), name,
                    cause->message);
    return FALSE;
}

static void hear(Program *self, int wait_ms)
{
    char bytes[PIPE_BYTES];
    /* A program that has closed the pipe is about to end. */
    struct pollfd watch = {self->said_fd, POLLIN, 0};
    if (poll(&watch, 1, self->said_fd < 0 ? MIN(wait_ms, 1) : wait_ms) <= 0)
        return;
    ssize_t n_bytes = read(self->said_fd, bytes, sizeof bytes);
    if (n_bytes > 0)
        g_string_append_len(self->said, bytes, n_bytes);
    else if (n_bytes == 0 || errno != EINTR)
        close(g_steal_fd(&self->said_fd));
    if (self->said->len > MOST_SAID_BYTES)
        g_string_prepend(g_string_erase(self->said, 0, (gssize)(self->said->len - MOST_SAID_BYTES)),
                         "…");
}

/* Returns false if it had to be killed. */
static gboolean wait_for_end(Program *self, double limit_s, GCancellable *cancellable)
{
    g_autoptr(GTimer) timer = g_timer_new();
    while (waitpid(self->pid, &self->status, WNOHANG) == 0) {
        if (g_cancellable_is_cancelled(cancellable) || g_timer_elapsed(timer, NULL) > limit_s) {
            kill(-self->pid, SIGKILL);
            while (waitpid(self->pid, NULL, 0) < 0 && errno == EINTR)
                continue;
            return FALSE;
        }
        hear(self, LOOK_MS);
    }
    return TRUE;
}

/* As text that cannot drive a terminal. */
static char *last_words(const GString *said)
{
    char *text = g_utf8_make_valid(said->str, (gssize)said->len);
    for (char *c = text; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = *c == '\n' || *c == '\r' ? '\n' : ' ';
    return g_strstrip(text);
}

static char *describe_failure(const char *name, gboolean has_ended, int status, double limit_s)
{
    if (!has_ended)
        return g_strdup_printf(_("“%s” was stopped at the time limit of %g s. If it is just slow, "
                                 "raise the limit."),
                               name, limit_s);
    if (WIFSIGNALED(status))
        return g_strdup_printf(_("“%s” was ended by a signal: %s."), name,
                               g_strsignal(WTERMSIG(status)));
    return g_strdup_printf(_("“%s” failed with status %d."), name, WEXITSTATUS(status));
}

gboolean qp_program_run(char **words, double limit_s, GCancellable *cancellable, GError **error)
{
    g_autoptr(GString) said = g_string_new(NULL);
    Program self = {.said = said};
    if (!start(&self, words, error))
        return FALSE;
    gboolean has_ended = wait_for_end(&self, limit_s, cancellable);
    hear(&self, 0);
    if (self.said_fd >= 0)
        close(self.said_fd);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    if (has_ended && self.status == 0)
        return TRUE;
    g_autofree char *name = g_filename_display_name(words[0]), *text = last_words(said);
    g_autofree char *failure = describe_failure(name, has_ended, self.status, limit_s);
    g_set_error(error, QP_ERROR, QP_ERROR_SIGNAL, "%s%s%s", failure, *text ? "\n" : "", text);
    return FALSE;
}
