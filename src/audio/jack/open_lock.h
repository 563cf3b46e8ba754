/*
 * While it opens, a jackd client listens on a socket in /dev/shm that has its name but not its
 * server's. If two of one name open at once, even on different servers, one may be refused. Or it
 * opens deaf, and its server then refuses all newcomers. So clients open in turn.
 */
#pragma once

/** The folder whose lock lets one client open at a time. */
#define QP_OPEN_LOCK_PATH "/dev/shm"

/** Locks a file or folder, or goes ahead after 4 s. qp_unlock_file() takes the result. */
int qp_lock_file(const char *path);

/** Takes -1 too, for no lock. */
void qp_unlock_file(int lock);
