/* The wires that the inputs should have, kept in step with a server that comes and goes. */
#pragma once

#include "audio/jack/ports.h"

typedef struct QpConnections QpConnections;

QpConnections *qp_connections_new(void);
void qp_connections_free(QpConnections *connections);

/**
 * Each as "in_1 system:capture_1". Left out are a name that is not UTF-8, which cannot be saved,
 * and a wire from our own output, which must not be.
 */
GStrv qp_connections_list(const QpConnections *connections);

/** Replaces the list, ignoring malformed lines. `jack` may be NULL; its other wires are broken. */
void qp_connections_replace(QpConnections *connections, QpJack *jack, const char *const *lines);

/** The far ports of one input's wires, made or awaited. */
GStrv qp_connections_sources(const QpConnections *connections, unsigned channel);

/** As qp_connections_replace(), for a run of inputs: each gets one of `ports`, or none if that is
 * NULL.
 */
void qp_connections_assign(QpConnections *connections, QpJack *jack, unsigned first,
                           unsigned n_inputs, const char *const *ports);

/** Notes what has been made or broken on the server, and makes the wires that are awaited. */
void qp_connections_follow(QpConnections *connections, QpJack *jack);

/** The client has gone. If the server went too, the wires that broke just before are awaited. */
void qp_connections_detach(QpConnections *connections, gboolean server_went);

/** Bit i is set if input i has a wire. */
guint64 qp_connections_inputs(const QpConnections *connections);

/**
 * The outputs' wires are never awaited, so that tone cannot reach a port that comes back as
 * something else. These two carry them from a client to its successor, as a GStrv for each output.
 */
GPtrArray *qp_connections_note_outputs(QpJack *jack);
void qp_connections_remake_outputs(QpJack *jack, const GPtrArray *destinations);
