/* The connections that the inputs should have, kept in step with a server that comes and goes. */
#pragma once

#include "audio/jack/ports.h"

typedef struct QpConnections QpConnections;

QpConnections *qp_connections_new(void);
void qp_connections_free(QpConnections *self);

/**
 * Each as "in_1 system:capture_1". Left out are a name that is not UTF-8, which cannot be saved,
 * and a connection from our own output, which must not be.
 */
GStrv qp_connections_list(const QpConnections *self);

/** Replaces the list, ignoring malformed lines. `jack` may be NULL; its other connections are
 * broken. */
void qp_connections_replace(QpConnections *self, QpJack *jack, const char *const *lines);

/** The peer ports of one input's connections, made or awaited. */
GStrv qp_connections_sources(const QpConnections *self, unsigned channel);

/** As qp_connections_replace(), for a run of inputs: each gets one of `ports`, or none if that is
 * NULL.
 */
void qp_connections_assign(QpConnections *self, QpJack *jack, unsigned first, unsigned n_inputs,
                           const char *const *ports);

/** Notes what has been made or broken on the server, and makes the connections that are awaited. */
void qp_connections_follow(QpConnections *self, QpJack *jack);

/** The client has gone. If the server went too, the connections that broke just before are awaited.
 */
void qp_connections_detach(QpConnections *self, gboolean server_went);

/** A bit for each input that has a connection or, if asked, awaits one. */
guint64 qp_connections_inputs(const QpConnections *self, gboolean or_awaited);

/**
 * The outputs' connections are never awaited, so that tone cannot reach a port that comes back as
 * something else. These two carry them from a client to its successor, as a GStrv for each output.
 */
GPtrArray *qp_connections_note_outputs(QpJack *jack);
void qp_connections_remake_outputs(QpJack *jack, const GPtrArray *destinations);
