/* The wires that the inputs should have, kept in step with a server that comes and goes. */
#include "engine/connections.h"

#include <string.h>

/* A program that quits loses its wires a moment before its ports. */
static const gint64 grace_us = 3 * G_USEC_PER_SEC;

typedef enum {
    AWAITED,
    MADE,
    BROKEN, /* on purpose, unless its far port goes within the grace */
} State;

typedef struct {
    unsigned channel;
    char *port;
    State state;
    gint64 broken_us;
    gboolean is_loop; /* from one of our own outputs */
} Connection;

struct QpConnections {
    GArray *list;
};

static void clear_connection(gpointer connection)
{
    g_free(((Connection *)connection)->port);
}

QpConnections *qp_connections_new(void)
{
    QpConnections *connections = g_new0(QpConnections, 1);
    connections->list = g_array_new(FALSE, FALSE, sizeof(Connection));
    g_array_set_clear_func(connections->list, clear_connection);
    return connections;
}

void qp_connections_free(QpConnections *connections)
{
    g_array_unref(connections->list);
    g_free(connections);
}

static Connection *connection_at(const QpConnections *connections, unsigned index)
{
    return &g_array_index(connections->list, Connection, index);
}

static Connection *find(const QpConnections *connections, unsigned channel, const char *port)
{
    for (unsigned i = 0; i < connections->list->len; i++)
        if (connection_at(connections, i)->channel == channel &&
            g_str_equal(connection_at(connections, i)->port, port))
            return connection_at(connections, i);
    return NULL;
}

static void add(QpConnections *connections, unsigned channel, const char *port)
{
    if (!find(connections, channel, port))
        g_array_append_vals(connections->list,
                            &(Connection){channel, g_strdup(port), AWAITED, 0, FALSE}, 1);
}

GStrv qp_connections_list(const QpConnections *connections)
{
    GPtrArray *lines = g_ptr_array_new();
    for (unsigned i = 0; i < connections->list->len; i++) {
        const Connection *connection = connection_at(connections, i);
        if (connection->state != BROKEN && !connection->is_loop &&
            g_utf8_validate(connection->port, -1, NULL))
            g_ptr_array_add(lines,
                            g_strdup_printf("in_%u %s", connection->channel + 1, connection->port));
    }
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

static void add_line(QpConnections *connections, const char *line)
{
    if (!g_str_has_prefix(line, "in_"))
        return;
    char *rest;
    guint64 number = g_ascii_strtoull(line + strlen("in_"), &rest, 10);
    if (number >= 1 && number <= QP_MAX_CHANNELS && rest[0] == ' ' && rest[1])
        add(connections, (unsigned)number - 1, rest + 1);
}

/* The server lists a wire by its port's true name, so one under an alias would never be seen. */
static void resolve_aliases(QpConnections *connections, QpJack *jack)
{
    for (unsigned i = connections->list->len; i-- > 0;) {
        Connection *connection = connection_at(connections, i);
        g_autofree char *name =
            connection->state == AWAITED ? qp_ports_true_name(jack, connection->port) : NULL;
        if (!name || g_str_equal(name, connection->port))
            continue;
        Connection *twin = find(connections, connection->channel, name);
        if (twin) {
            twin->state = twin->state == MADE ? MADE : AWAITED;
            g_array_remove_index(connections->list, i);
        } else {
            g_free(connection->port);
            connection->port = g_steal_pointer(&name);
        }
    }
}

/* jackd makes a question wait while a change is pending, so all are asked before any change. */
static void break_unlisted(QpConnections *connections, QpJack *jack)
{
    resolve_aliases(connections, jack);
    GStrv peers[QP_MAX_CHANNELS];
    unsigned n_inputs = qp_jack_n_inputs(jack), n_broken = 0;
    for (unsigned c = 0; c < n_inputs; c++)
        peers[c] = qp_ports_peers(jack, QP_INPUT, c);
    for (unsigned c = 0; c < n_inputs; c++) {
        for (char **peer = peers[c]; *peer; peer++) {
            if (find(connections, c, *peer))
                continue;
            qp_ports_disconnect(jack, QP_INPUT, c, *peer);
            n_broken++;
        }
        g_strfreev(peers[c]);
    }
    if (n_broken > 0)
        qp_jack_settle(jack);
}

void qp_connections_replace(QpConnections *connections, QpJack *jack, const char *const *lines)
{
    g_array_set_size(connections->list, 0);
    for (; lines && *lines; lines++)
        add_line(connections, *lines);
    if (jack)
        break_unlisted(connections, jack);
}

GStrv qp_connections_sources(const QpConnections *connections, unsigned channel)
{
    g_autoptr(GStrvBuilder) ports = g_strv_builder_new();
    for (unsigned i = 0; i < connections->list->len; i++)
        if (connection_at(connections, i)->channel == channel &&
            connection_at(connections, i)->state != BROKEN)
            g_strv_builder_add(ports, connection_at(connections, i)->port);
    return g_strv_builder_end(ports);
}

void qp_connections_assign(QpConnections *connections, QpJack *jack, unsigned first,
                           unsigned n_inputs, const char *const *ports)
{
    for (unsigned i = connections->list->len; i-- > 0;)
        if (connection_at(connections, i)->channel >= first &&
            connection_at(connections, i)->channel < first + n_inputs)
            g_array_remove_index(connections->list, i);
    for (unsigned i = 0; ports && i < n_inputs; i++)
        add(connections, first + i, ports[i]);
    if (jack)
        break_unlisted(connections, jack);
}

static void observe_input(QpConnections *connections, QpJack *jack, unsigned channel)
{
    g_auto(GStrv) peers = qp_ports_peers(jack, QP_INPUT, channel);
    /* While jackd freewheels, it hides the sound card's wires. */
    gboolean shows_all = !qp_jack_status(jack).freewheeling;
    g_autofree char *ours = g_strconcat(qp_jack_name(jack), ":", NULL);
    for (char **peer = peers; *peer; peer++)
        add(connections, channel, *peer);
    for (unsigned i = 0; i < connections->list->len; i++) {
        Connection *connection = connection_at(connections, i);
        if (connection->channel != channel)
            continue;
        if (g_strv_contains((const char *const *)peers, connection->port)) {
            connection->state = MADE;
            connection->is_loop = g_str_has_prefix(connection->port, ours);
        } else if (connection->state == MADE && shows_all) {
            connection->state = BROKEN;
            connection->broken_us = g_get_monotonic_time();
        }
    }
}

static void observe(QpConnections *connections, QpJack *jack)
{
    resolve_aliases(connections, jack);
    for (unsigned c = 0; c < qp_jack_n_inputs(jack); c++)
        observe_input(connections, jack, c);
}

/* Returns whether any wire was made. */
static gboolean restore(QpConnections *connections, QpJack *jack)
{
    g_autoptr(GHashTable) arrivals = qp_ports_take_arrivals(jack);
    gboolean made = FALSE;
    for (unsigned i = 0; i < connections->list->len; i++) {
        Connection *connection = connection_at(connections, i);
        if (connection->state == MADE || connection->channel >= qp_jack_n_inputs(jack))
            continue;
        gboolean exists = qp_ports_exists(jack, connection->port);
        if (!exists || g_hash_table_contains(arrivals, connection->port))
            connection->state = AWAITED;
        if (exists && connection->state == AWAITED)
            made |= qp_ports_connect(jack, QP_INPUT, connection->channel, connection->port, NULL);
    }
    return made;
}

static void forget_broken(QpConnections *connections)
{
    for (unsigned i = connections->list->len; i-- > 0;) {
        const Connection *connection = connection_at(connections, i);
        if (connection->state == BROKEN &&
            g_get_monotonic_time() - connection->broken_us > grace_us)
            g_array_remove_index(connections->list, i);
    }
}

void qp_connections_follow(QpConnections *connections, QpJack *jack)
{
    observe(connections, jack);
    if (restore(connections, jack)) {
        qp_jack_settle(jack); /* jackd shows a wire only from its next cycle on */
        observe(connections, jack);
    }
    forget_broken(connections);
}

void qp_connections_detach(QpConnections *connections, gboolean server_went)
{
    for (unsigned i = connections->list->len; i-- > 0;) {
        if (connection_at(connections, i)->state == BROKEN && !server_went)
            g_array_remove_index(connections->list, i);
        else
            connection_at(connections, i)->state = AWAITED;
    }
}

guint64 qp_connections_inputs(const QpConnections *connections)
{
    guint64 inputs = 0;
    for (unsigned i = 0; i < connections->list->len; i++)
        if (connection_at(connections, i)->state == MADE)
            inputs |= G_GUINT64_CONSTANT(1) << connection_at(connections, i)->channel;
    return inputs;
}

GPtrArray *qp_connections_note_outputs(QpJack *jack)
{
    GPtrArray *destinations = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (unsigned c = 0; c < qp_jack_n_outputs(jack); c++)
        g_ptr_array_add(destinations, qp_ports_peers(jack, QP_OUTPUT, c));
    return destinations;
}

void qp_connections_remake_outputs(QpJack *jack, const GPtrArray *destinations)
{
    for (unsigned c = 0; c < destinations->len; c++)
        for (char **port = destinations->pdata[c]; *port; port++)
            qp_ports_connect(jack, QP_OUTPUT, c, *port, NULL);
}
