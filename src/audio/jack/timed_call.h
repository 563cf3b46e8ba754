/*
 * Calls that wait for the server's answer. JACK's library would wait for a hung server for ever,
 * so they are made in order on one thread, and the caller gives up in time.
 */
#pragma once

#include <glib.h>

/** It may run after its caller has given up, so it keeps what it makes in `data`. */
typedef struct {
    int (*function)(void *data, const char *first, const char *second);
    void *data;
    const char *first, *second; /* copied; either may be NULL */
} QpCall;

/** Returns the function's result, or ETIMEDOUT. */
int qp_timed_call(QpCall call, int timeout_s);

/**
 * The same, under the lock for opening a client. It gives that up after 1 s, or a hung server would
 * make all who wait for it go ahead together.
 */
int qp_timed_call_to_open(QpCall call, int timeout_s);

/** Queues a call, and waits for nothing. */
void qp_call_later(QpCall call);

/** Sets the error that says that the server has hung, and returns false. */
gboolean qp_jack_fail_hung(GError **error);

/** Fails while a hung server owes this process an answer. Till then, no server can be reached. */
gboolean qp_jack_check_answering(GError **error);
