/*
 * Calls that wait for the server's answer. JACK's library would wait for a hung server for ever,
 * so they are made in order on one thread, and the caller gives up in time.
 */
#pragma once

#include "audio/jack/client.h"

/** It may run after its caller has given up, so it keeps what it makes in the client. */
typedef int (*QpRequest)(QpJack *jack, const char *first, const char *second);

/** Returns the request's result, or ETIMEDOUT. The strings are copied, and may be NULL. */
int qp_request(QpRequest request, QpJack *jack, const char *first, const char *second);

/**
 * The same, in the turn to open a client. It gives up the turn after 1 s, or a hung server would
 * make all who wait go ahead together.
 */
int qp_request_in_turn(QpRequest request, QpJack *jack, const char *first, const char *second);

/** Sets the error that says that the server has hung, and returns false. */
gboolean qp_request_fail(GError **error);
