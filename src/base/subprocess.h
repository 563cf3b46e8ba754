/*
 * Runs other programs, each in a process group of its own that cannot outlive this process. It
 * never forks, which would make the JACK callback fault on its pages. One thread at a time for
 * each.
 */
#pragma once

#include <gio/gio.h>

enum {
    QP_KEPT_FD = 3,
    QP_STATUS_LOST = -1 /* something else in this process has reaped the child */
};

typedef struct QpProcess QpProcess;

/** The program has no standard input, and its standard output is dropped. */
typedef struct {
    char **environment; /* NULL for ours */
    int stderr_fd;      /* -1 drops that too */
    int kept_fd;        /* which it inherits as QP_KEPT_FD, or -1 */
    gboolean keeps_terminal;
    unsigned grace_s;   /* how long after this process dies its group is killed */
    gboolean is_server; /* it then gets SIGTERM, not SIGKILL */
} QpProcessOptions;

/** Finds the program in PATH. NULL, with errno set, on failure. */
QpProcess *qp_process_start(const char *const *words, const QpProcessOptions *options);

/** Whether the program has ended, after waiting up to `most_s` for that. */
gboolean qp_process_wait(QpProcess *process, double most_s);

/** Once it has ended: as waitpid() gives it, or QP_STATUS_LOST. Only 0 is success. */
int qp_process_status(const QpProcess *process);

/** Signals the whole group; 0 only looks. False if nothing is left in it. */
gboolean qp_process_signal(QpProcess *process, int number);

/** Sends the group one SIGTERM, waits up to `timeout_s`, and frees it. */
void qp_process_stop(QpProcess *process, double timeout_s);

/** If the program has not ended, its whole group is killed. */
void qp_process_free(QpProcess *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpProcess, qp_process_free)

/**
 * Runs a program to its end, to the time limit or to cancellation. With no terminal, it cannot stop
 * to ask. If it fails, the message ends with the end of its standard error.
 */
gboolean qp_program_run(char **words, double limit_s, GCancellable *cancellable, GError **error);
