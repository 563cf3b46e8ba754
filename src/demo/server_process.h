/* A server run as a child process that cannot outlive this one. */
#pragma once

#include <glib.h>

/**
 * Finds the program in PATH and runs it silently, out of reach of the terminal's signals. It is
 * told to stop when the calling thread ends. It inherits `kept_fd`, unless that is -1.
 * Returns 0 on failure, with an error of G_SPAWN_ERROR. The id is that of a process that stands for
 * the server: it ends with it, with status 0 unless a signal ended it, and SIGKILL kills both.
 */
GPid qp_server_process_start(const char *const *words, int kept_fd, GError **error);

/** Waits up to `most_s` for it to end. Once this is true, the process id is no longer valid. */
gboolean qp_server_process_wait(GPid daemon, double most_s);

/** Tells it to stop, and waits. If it will not, it is killed. */
void qp_server_process_stop(GPid daemon);
