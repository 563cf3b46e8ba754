/*
 * While it opens, a jackd client listens on a socket in /dev/shm that has its name but not its
 * server's. If two of one name open at once, even on different servers, one may be refused. Or it
 * opens deaf, and its server then refuses all newcomers. So clients open in turn.
 */
#pragma once

/** The folder whose lock is the turn to open a client. */
#define QP_TURN_TO_OPEN "/dev/shm"

/** Locks a file or folder, or goes ahead after 4 s. qp_turn_end() takes the result. */
int qp_turn_take(const char *path);

/** Takes -1 too, for no turn. */
void qp_turn_end(int turn);
