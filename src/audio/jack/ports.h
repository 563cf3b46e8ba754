/* The server's audio ports and the connections to ours. Any call here may wait for seconds. */
#pragma once

#include "audio/jack/client.h"

typedef struct {
    char *name;        /* in full: "system:capture_1" */
    char *client;      /* "system" */
    char *port;        /* "capture_1" */
    gboolean physical; /* a socket of a sound card */
} QpPortInfo;

/** QpPortInfo for every port that could be connected to ours of `direction`, grouped by client. */
GPtrArray *qp_ports_list(QpJack *jack, QpDirection direction);

/** The full names of the ports that one of ours is connected to. */
GStrv qp_ports_peers(QpJack *jack, QpDirection direction, unsigned channel);

gboolean qp_ports_exists(QpJack *jack, const char *name);

/** The name by which the server lists a port, given that or an alias. NULL if there is none. */
char *qp_ports_true_name(QpJack *jack, const char *name);

/** The set of names of the ports that have appeared since the last call; empty the first time. */
GHashTable *qp_ports_take_arrivals(QpJack *jack);

/** Fails unless `name` could be connected to ours of `direction`; the message names the nearest. */
gboolean qp_ports_check(QpJack *jack, QpDirection direction, const char *name, GError **error);

gboolean qp_ports_connect(QpJack *jack, QpDirection direction, unsigned channel, const char *name,
                          GError **error);
void qp_ports_disconnect(QpJack *jack, QpDirection direction, unsigned channel, const char *name);

/**
 * Connects channel i to names[i], and returns once the connections carry audio. One wrong name, and
 * nothing is connected. `names` may be NULL.
 */
gboolean qp_ports_connect_all(QpJack *jack, QpDirection direction, const char *const *names,
                              GError **error);

/** Opens a client, and connects it to `names`, by QpDirection. One wrong name, and none is used. */
QpJack *qp_jack_open_connected(const QpJackOptions *options, const char *const *const names[2],
                               GError **error);

/** Whether a sound card is connected to a port of ours, or feeds an input through other programs.
 */
gboolean qp_ports_reach_hardware(QpJack *jack);
