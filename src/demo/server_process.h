/* A server run as a child process that cannot outlive this one. */
#pragma once

#include "base/subprocess.h"

/** Runs it silently, as qp_process_start() does. It inherits `kept_fd`, unless that is -1. */
QpProcess *qp_server_process_start(const char *const *words, int kept_fd);

/** Tells it to stop, waits, and frees it. If it will not stop, it is killed. */
void qp_server_process_stop(QpProcess *server);
