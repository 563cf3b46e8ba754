/*
 * A server run as a child process that cannot outlive this one. jackd crashes, and leaves 100 MB of
 * shared memory behind, if it is told twice to stop, or before it has found its clients dead.
 */
#include "demo/server_process.h"

enum {
    NOTICE_S = 2,   /* for the server to find that its clients are dead */
    TIMEOUT_S = 15, /* jackd takes 10 s to give up on a client that died without closing */
};

QpProcess *qp_server_process_start(const char *const *words, int kept_fd)
{
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), "JACK_NO_AUDIO_RESERVATION", "1", TRUE);
    return qp_process_start(words, &(QpProcessOptions){environment, -1, kept_fd,
                                                       .grace_s = NOTICE_S, .is_server = TRUE});
}

void qp_server_process_stop(QpProcess *server)
{
    qp_process_stop(server, TIMEOUT_S);
}
