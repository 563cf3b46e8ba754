/* The connections that the inputs should have, kept in step with a server that comes and goes. */
#include "engine/connections.h"

#include <string.h>

/* A program that quits loses its connections a moment before its ports. */
static const gint64 grace_us = 3 * G_USEC_PER_SEC;

typedef enum {
    AWAITED,
    MADE,
    BROKEN, /* on purpose, unless its peer port goes within the grace */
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
    QpConnections *self = g_new0(QpConnections, 1);
    self->list = g_array_new(FALSE, FALSE, sizeof(Connection));
    g_array_set_clear_func(self->list, clear_connection);
    return self;
}

void qp_connections_free(QpConnections *self)
{
    g_array_unref(self->list);
    g_free(self);
}

static Connection *connection_at(const QpConnections *self, unsigned index)
{
    return &g_array_index(self->list, Connection, index);
}

static Connection *find(const QpConnections *self, unsigned channel, const char *port)
{
    for (unsigned i = 0; i < self->list->len; i++)
        if (connection_at(self, i)->channel == channel &&
            g_str_equal(connection_at(self, i)->port, port))
            return connection_at(self, i);
    return NULL;
}

static void add(QpConnections *self, unsigned channel, const char *port)
{
    if (!find(self, channel, port))
        g_array_append_vals(self->list, &(Connection){channel, g_strdup(port), AWAITED, 0, FALSE},
                            1);
}

GStrv qp_connections_list(const QpConnections *self)
{
    GPtrArray *lines = g_ptr_array_new();
    for (unsigned i = 0; i < self->list->len; i++) {
        const Connection *connection = connection_at(self, i);
        if (connection->state != BROKEN && !connection->is_loop &&
            g_utf8_validate(connection->port, -1, NULL))
            g_ptr_array_add(lines,
                            g_strdup_printf("in_%u %s", connection->channel + 1, connection->port));
    }
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

static void add_line(QpConnections *self, const char *line)
{
    if (!g_str_has_prefix(line, "in_"))
        return;
    char *rest;
    guint64 number = g_ascii_strtoull(line + strlen("in_"), &rest, 10);
    if (number >= 1 && number <= QP_MAX_CHANNELS && rest[0] == ' ' && rest[1])
        add(self, (unsigned)number - 1, rest + 1);
}

/* The server lists a connection by its port's true name, so one under an alias would never be seen.
 */
static void resolve_aliases(QpConnections *self, QpJack *jack)
{
    for (unsigned i = self->list->len; i-- > 0;) {
        Connection *connection = connection_at(self, i);
        g_autofree char *name =
            connection->state == AWAITED ? qp_ports_true_name(jack, connection->port) : NULL;
        if (!name || g_str_equal(name, connection->port))
            continue;
        Connection *twin = find(self, connection->channel, name);
        if (twin) {
            twin->state = twin->state == MADE ? MADE : AWAITED;
            g_array_remove_index(self->list, i);
        } else {
            g_free(connection->port);
            connection->port = g_steal_pointer(&name);
        }
    }
}

/* jackd makes a question wait while a change is pending, so all are asked before any change. */
static void disconnect_unlisted(QpConnections *self, QpJack *jack)
{
    resolve_aliases(self, jack);
    GStrv peers[QP_MAX_CHANNELS];
    unsigned n_inputs = qp_jack_n_inputs(jack), n_broken = 0;
    for (unsigned c = 0; c < n_inputs; c++)
        peers[c] = qp_ports_peers(jack, QP_INPUT, c);
    for (unsigned c = 0; c < n_inputs; c++) {
        for (char **peer = peers[c]; *peer; peer++) {
            if (find(self, c, *peer))
                continue;
            qp_ports_disconnect(jack, QP_INPUT, c, *peer);
            n_broken++;
        }
        g_strfreev(peers[c]);
    }
    if (n_broken > 0)
        qp_jack_settle(jack);
}

void qp_connections_replace(QpConnections *self, QpJack *jack, const char *const *lines)
{
    g_array_set_size(self->list, 0);
    for (; lines && *lines; lines++)
        add_line(self, *lines);
    if (jack)
        disconnect_unlisted(self, jack);
}

GStrv qp_connections_sources(const QpConnections *self, unsigned channel)
{
    g_autoptr(GStrvBuilder) ports = g_strv_builder_new();
    for (unsigned i = 0; i < self->list->len; i++)
        if (connection_at(self, i)->channel == channel && connection_at(self, i)->state != BROKEN)
            g_strv_builder_add(ports, connection_at(self, i)->port);
    return g_strv_builder_end(ports);
}

void qp_connections_assign(QpConnections *self, QpJack *jack, unsigned first, unsigned n_inputs,
                           const char *const *ports)
{
    for (unsigned i = self->list->len; i-- > 0;)
        if (connection_at(self, i)->channel >= first &&
            connection_at(self, i)->channel < first + n_inputs)
            g_array_remove_index(self->list, i);
    for (unsigned i = 0; ports && i < n_inputs; i++)
        add(self, first + i, ports[i]);
    if (jack)
        disconnect_unlisted(self, jack);
}

static void observe_input(QpConnections *self, QpJack *jack, unsigned channel)
{
    g_auto(GStrv) peers = qp_ports_peers(jack, QP_INPUT, channel);
    /* While jackd freewheels, it hides the sound card's connections. */
    gboolean shows_all = !qp_jack_status(jack).freewheeling;
    g_autofree char *ours = g_strconcat(qp_jack_name(jack), ":", NULL);
    for (char **peer = peers; *peer; peer++)
        add(self, channel, *peer);
    for (unsigned i = 0; i < self->list->len; i++) {
        Connection *connection = connection_at(self, i);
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

static void observe(QpConnections *self, QpJack *jack)
{
    resolve_aliases(self, jack);
    for (unsigned c = 0; c < qp_jack_n_inputs(jack); c++)
        observe_input(self, jack, c);
}

/* Returns whether any connection was made. */
static gboolean restore(QpConnections *self, QpJack *jack)
{
    g_autoptr(GHashTable) arrivals = qp_ports_take_arrivals(jack);
    gboolean made = FALSE;
    for (unsigned i = 0; i < self->list->len; i++) {
        Connection *connection = connection_at(self, i);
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

static void forget_broken(QpConnections *self)
{
    for (unsigned i = self->list->len; i-- > 0;) {
        const Connection *connection = connection_at(self, i);
        if (connection->state == BROKEN &&
            g_get_monotonic_time() - connection->broken_us > grace_us)
            g_array_remove_index(self->list, i);
    }
}

void qp_connections_follow(QpConnections *self, QpJack *jack)
{
    observe(self, jack);
    if (restore(self, jack)) {
        qp_jack_settle(jack); /* jackd shows a connection only from its next cycle on */
        observe(self, jack);
    }
    forget_broken(self);
}

void qp_connections_detach(QpConnections *self, gboolean server_went)
{
    for (unsigned i = self->list->len; i-- > 0;) {
        if (connection_at(self, i)->state == BROKEN && !server_went)
            g_array_remove_index(self->list, i);
        else
            connection_at(self, i)->state = AWAITED;
    }
}

guint64 qp_connections_inputs(const QpConnections *self, gboolean or_awaited)
{
    guint64 inputs = 0;
    for (unsigned i = 0; i < self->list->len; i++)
        if (connection_at(self, i)->state == MADE ||
            (or_awaited && connection_at(self, i)->state == AWAITED))
            inputs |= G_GUINT64_CONSTANT(1) << connection_at(self, i)->channel;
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
