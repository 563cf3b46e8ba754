/* A server run as a child process that cannot outlive this one. */
#include "demo/server_process.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_US = 5000,
    NOTICE_S = 2,   /* for the server to find that its clients are dead */
    TIMEOUT_S = 15, /* jackd takes 10 s to give up on a client that died without closing */
};

/*
 * jackd crashes, and leaves 100 MB of shared memory behind, if it is told twice to stop, or is told
 * before it has noticed that its clients are dead. The kernel reports a parent's death at once, and
 * again for each of its threads. So a keeper stands between, and passes on one signal, late.
 */
static G_NORETURN void keep(pid_t server, const sigset_t *awaited)
{
    prctl(PR_SET_NAME, "server-keeper");
    closefrom(0);
    sigset_t ended;
    sigemptyset(&ended);
    sigaddset(&ended, SIGCHLD);
    int status = 0;
    for (gboolean told = FALSE; waitpid(server, &status, told ? 0 : WNOHANG) <= 0;) {
        int received = told ? 0 : sigwaitinfo(awaited, NULL);
        if (received == SIGHUP)
            sigtimedwait(&ended, NULL, &(struct timespec){.tv_sec = NOTICE_S});
        if (received == SIGHUP || received == SIGTERM)
            told = kill(server, SIGTERM) == 0;
    }
    _exit(!WIFEXITED(status));
}

static void bind_to_parent(pid_t parent, int death_signal)
{
    prctl(PR_SET_PDEATHSIG, death_signal);
    if (getppid() != parent)
        _exit(1);
}

/* Runs in the new process, which becomes the keeper. It returns only in the keeper's child. */
static void fork_server(gpointer parent)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGHUP);
    sigaddset(&signals, SIGTERM);
    sigprocmask(SIG_SETMASK, &signals, NULL);
    signal(SIGCHLD, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    setsid();
    bind_to_parent(*(pid_t *)parent, SIGHUP);
    pid_t keeper = getpid(), server = fork();
    if (server < 0)
        _exit(1);
    if (server > 0)
        keep(server, &signals);
    sigprocmask(SIG_UNBLOCK, &signals, NULL);
    bind_to_parent(keeper, SIGKILL);
}

GPid qp_server_process_start(const char *const *words, int kept_fd, GError **error)
{
    GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                        G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL;
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), "JACK_NO_AUDIO_RESERVATION", "1", TRUE);
    pid_t parent = getpid();
    GPid daemon = 0;
    gboolean started = g_spawn_async_with_pipes_and_fds(
        NULL, words, (const char *const *)environment, flags, fork_server, &parent, -1, -1, -1,
        &kept_fd, &kept_fd, kept_fd >= 0, &daemon, NULL, NULL, NULL, error);
    return started ? daemon : 0;
}

gboolean qp_server_process_wait(GPid daemon, double most_s)
{
    gint64 end_us = g_get_monotonic_time() + (gint64)(most_s * G_USEC_PER_SEC);
    while (waitpid(daemon, NULL, WNOHANG) == 0) {
        if (g_get_monotonic_time() >= end_us)
            return FALSE;
        g_usleep(POLL_US);
    }
    return TRUE;
}

void qp_server_process_stop(GPid daemon)
{
    kill(daemon, SIGTERM);
    if (qp_server_process_wait(daemon, TIMEOUT_S))
        return;
    kill(daemon, SIGKILL);
    waitpid(daemon, NULL, 0);
}
