/* A server run as a child process that cannot outlive this one. */
#include "audio/daemon.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_US = 5000,
    PATIENCE_S = 15, /* jackd takes 10 s to give up on a client that died without closing */
};

static void bind_to_parent(gpointer parent)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGTERM, SIG_DFL);
    /* Otherwise jackd dies of writing to a dead client, and keeps its place among the servers. */
    signal(SIGPIPE, SIG_IGN);
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != *(pid_t *)parent)
        _exit(1);
}

GPid qp_daemon_start(const char *const *words, int kept_fd, GError **error)
{
    GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                        G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL;
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), "JACK_NO_AUDIO_RESERVATION", "1", TRUE);
    pid_t parent = getpid();
    GPid daemon = 0;
    gboolean started = g_spawn_async_with_pipes_and_fds(
        NULL, words, (const char *const *)environment, flags, bind_to_parent, &parent, -1, -1, -1,
        &kept_fd, &kept_fd, kept_fd >= 0, &daemon, NULL, NULL, NULL, error);
    return started ? daemon : 0;
}

gboolean qp_daemon_wait(GPid daemon, double most_s)
{
    gint64 end_us = g_get_monotonic_time() + (gint64)(most_s * G_USEC_PER_SEC);
    while (waitpid(daemon, NULL, WNOHANG) == 0) {
        if (g_get_monotonic_time() >= end_us)
            return FALSE;
        g_usleep(POLL_US);
    }
    return TRUE;
}

void qp_daemon_stop(GPid daemon)
{
    kill(daemon, SIGTERM);
    if (qp_daemon_wait(daemon, PATIENCE_S))
        return;
    kill(daemon, SIGKILL);
    waitpid(daemon, NULL, 0);
}
