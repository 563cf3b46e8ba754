/* The server's audio ports and the wires to ours. Never from the process callback. */
#pragma once

#include "audio/jack/client.h"

/** Our side of a wire. Ports that send are wired to QP_INPUT, and the reverse. */
typedef enum {
    QP_INPUT,
    QP_OUTPUT
} QpDirection;

typedef struct {
    char *name;        /* in full: "system:capture_1" */
    char *client;      /* "system" */
    char *port;        /* "capture_1" */
    gboolean physical; /* a socket of a sound card */
} QpPortInfo;

/** QpPortInfo for every port that could be wired to ours of `direction`, grouped by client. */
GPtrArray *qp_ports_list(QpJack *jack, QpDirection direction);

/** The full names of the ports that one of ours is wired to. */
GStrv qp_ports_peers(QpJack *jack, QpDirection direction, unsigned channel);

gboolean qp_ports_exists(QpJack *jack, const char *name);

/** The name by which the server lists a port, given that or an alias. NULL if there is none. */
char *qp_ports_true_name(QpJack *jack, const char *name);

/** The set of names of the ports that have appeared since the last call; empty the first time. */
GHashTable *qp_ports_take_arrivals(QpJack *jack);

/** Fails unless `name` could be wired to ours of `direction`; the message names the nearest. */
gboolean qp_ports_check(QpJack *jack, QpDirection direction, const char *name, GError **error);

gboolean qp_ports_connect(QpJack *jack, QpDirection direction, unsigned channel, const char *name,
                          GError **error);
void qp_ports_disconnect(QpJack *jack, QpDirection direction, unsigned channel, const char *name);

/**
 * Wires channel i to names[i], and returns once the wires carry audio. One wrong name, and nothing
 * is wired. `names` may be NULL.
 */
gboolean qp_ports_connect_all(QpJack *jack, QpDirection direction, const char *const *names,
                              GError **error);

/** Opens a client, and connects it to `names`, by QpDirection. One wrong name, and none is used. */
QpJack *qp_jack_open_connected(const QpJackOptions *options, const char *const *const names[2],
                               GError **error);

/** Whether a port of ours is wired to a sound card, or an input hears one through other programs.
 */
gboolean qp_ports_reach_hardware(QpJack *jack);
