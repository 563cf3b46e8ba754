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
} Wire;

struct QpWires {
    GArray *list;
};

static void clear_wire(gpointer wire)
{
    g_free(((Wire *)wire)->port);
}

QpWires *qp_wires_new(void)
{
    QpWires *wires = g_new0(QpWires, 1);
    wires->list = g_array_new(FALSE, FALSE, sizeof(Wire));
    g_array_set_clear_func(wires->list, clear_wire);
    return wires;
}

void qp_wires_free(QpWires *wires)
{
    g_array_unref(wires->list);
    g_free(wires);
}

static Wire *wire_at(const QpWires *wires, unsigned index)
{
    return &g_array_index(wires->list, Wire, index);
}

static Wire *find(const QpWires *wires, unsigned channel, const char *port)
{
    for (unsigned i = 0; i < wires->list->len; i++)
        if (wire_at(wires, i)->channel == channel && g_str_equal(wire_at(wires, i)->port, port))
            return wire_at(wires, i);
    return NULL;
}

static void add(QpWires *wires, unsigned channel, const char *port)
{
    if (!find(wires, channel, port))
        g_array_append_vals(wires->list, &(Wire){channel, g_strdup(port), AWAITED, 0, FALSE}, 1);
}

GStrv qp_wires_list(const QpWires *wires)
{
    GPtrArray *lines = g_ptr_array_new();
    for (unsigned i = 0; i < wires->list->len; i++) {
        const Wire *wire = wire_at(wires, i);
        if (wire->state != BROKEN && !wire->is_loop && g_utf8_validate(wire->port, -1, NULL))
            g_ptr_array_add(lines, g_strdup_printf("in_%u %s", wire->channel + 1, wire->port));
    }
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

static void add_line(QpWires *wires, const char *line)
{
    if (!g_str_has_prefix(line, "in_"))
        return;
    char *rest;
    guint64 number = g_ascii_strtoull(line + strlen("in_"), &rest, 10);
    if (number >= 1 && number <= QP_MAX_CHANNELS && rest[0] == ' ' && rest[1])
        add(wires, (unsigned)number - 1, rest + 1);
}

/* The server lists a wire by its port's true name, so one under an alias would never be seen. */
static void resolve_aliases(QpWires *wires, QpJack *jack)
{
    for (unsigned i = wires->list->len; i-- > 0;) {
        Wire *wire = wire_at(wires, i);
        g_autofree char *name =
            wire->state == AWAITED ? qp_ports_true_name(jack, wire->port) : NULL;
        if (!name || g_str_equal(name, wire->port))
            continue;
        Wire *twin = find(wires, wire->channel, name);
        if (twin) {
            twin->state = twin->state == MADE ? MADE : AWAITED;
            g_array_remove_index(wires->list, i);
        } else {
            g_free(wire->port);
            wire->port = g_steal_pointer(&name);
        }
    }
}

/* jackd makes a question wait while a change is pending, so all are asked before any change. */
static void break_unlisted(QpWires *wires, QpJack *jack)
{
    resolve_aliases(wires, jack);
    GStrv peers[QP_MAX_CHANNELS];
    unsigned n_inputs = qp_jack_n_inputs(jack), n_broken = 0;
    for (unsigned c = 0; c < n_inputs; c++)
        peers[c] = qp_ports_peers(jack, QP_INPUT, c);
    for (unsigned c = 0; c < n_inputs; c++) {
        for (char **peer = peers[c]; *peer; peer++) {
            if (find(wires, c, *peer))
                continue;
            qp_ports_disconnect(jack, QP_INPUT, c, *peer);
            n_broken++;
        }
        g_strfreev(peers[c]);
    }
    if (n_broken > 0)
        qp_jack_settle(jack);
}

void qp_wires_replace(QpWires *wires, QpJack *jack, const char *const *lines)
{
    g_array_set_size(wires->list, 0);
    for (; lines && *lines; lines++)
        add_line(wires, *lines);
    if (jack)
        break_unlisted(wires, jack);
}

GStrv qp_wires_sources(const QpWires *wires, unsigned channel)
{
    g_autoptr(GStrvBuilder) ports = g_strv_builder_new();
    for (unsigned i = 0; i < wires->list->len; i++)
        if (wire_at(wires, i)->channel == channel && wire_at(wires, i)->state != BROKEN)
            g_strv_builder_add(ports, wire_at(wires, i)->port);
    return g_strv_builder_end(ports);
}

void qp_wires_assign(QpWires *wires, QpJack *jack, unsigned first, unsigned n_inputs,
                     const char *const *ports)
{
    for (unsigned i = wires->list->len; i-- > 0;)
        if (wire_at(wires, i)->channel >= first && wire_at(wires, i)->channel < first + n_inputs)
            g_array_remove_index(wires->list, i);
    for (unsigned i = 0; ports && i < n_inputs; i++)
        add(wires, first + i, ports[i]);
    if (jack)
        break_unlisted(wires, jack);
}

static void observe_input(QpWires *wires, QpJack *jack, unsigned channel)
{
    g_auto(GStrv) peers = qp_ports_peers(jack, QP_INPUT, channel);
    /* While jackd freewheels, it hides the sound card's wires. */
    gboolean shows_all = !qp_jack_status(jack).freewheeling;
    g_autofree char *ours = g_strconcat(qp_jack_name(jack), ":", NULL);
    for (char **peer = peers; *peer; peer++)
        add(wires, channel, *peer);
    for (unsigned i = 0; i < wires->list->len; i++) {
        Wire *wire = wire_at(wires, i);
        if (wire->channel != channel)
            continue;
        if (g_strv_contains((const char *const *)peers, wire->port)) {
            wire->state = MADE;
            wire->is_loop = g_str_has_prefix(wire->port, ours);
        } else if (wire->state == MADE && shows_all) {
            wire->state = BROKEN;
            wire->broken_us = g_get_monotonic_time();
        }
    }
}

static void observe(QpWires *wires, QpJack *jack)
{
    resolve_aliases(wires, jack);
    for (unsigned c = 0; c < qp_jack_n_inputs(jack); c++)
        observe_input(wires, jack, c);
}

/* Returns whether any wire was made. */
static gboolean restore(QpWires *wires, QpJack *jack)
{
    g_autoptr(GHashTable) arrivals = qp_ports_take_arrivals(jack);
    gboolean made = FALSE;
    for (unsigned i = 0; i < wires->list->len; i++) {
        Wire *wire = wire_at(wires, i);
        if (wire->state == MADE || wire->channel >= qp_jack_n_inputs(jack))
            continue;
        gboolean exists = qp_ports_exists(jack, wire->port);
        if (!exists || g_hash_table_contains(arrivals, wire->port))
            wire->state = AWAITED;
        if (exists && wire->state == AWAITED)
            made |= qp_ports_connect(jack, QP_INPUT, wire->channel, wire->port, NULL);
    }
    return made;
}

static void forget_broken(QpWires *wires)
{
    for (unsigned i = wires->list->len; i-- > 0;) {
        const Wire *wire = wire_at(wires, i);
        if (wire->state == BROKEN && g_get_monotonic_time() - wire->broken_us > grace_us)
            g_array_remove_index(wires->list, i);
    }
}

void qp_wires_follow(QpWires *wires, QpJack *jack)
{
    observe(wires, jack);
    if (restore(wires, jack)) {
        qp_jack_settle(jack); /* jackd shows a wire only from its next cycle on */
        observe(wires, jack);
    }
    forget_broken(wires);
}

void qp_wires_detach(QpWires *wires, gboolean server_went)
{
    for (unsigned i = wires->list->len; i-- > 0;) {
        if (wire_at(wires, i)->state == BROKEN && !server_went)
            g_array_remove_index(wires->list, i);
        else
            wire_at(wires, i)->state = AWAITED;
    }
}

guint64 qp_wires_inputs(const QpWires *wires)
{
    guint64 inputs = 0;
    for (unsigned i = 0; i < wires->list->len; i++)
        if (wire_at(wires, i)->state == MADE)
            inputs |= G_GUINT64_CONSTANT(1) << wire_at(wires, i)->channel;
    return inputs;
}

GPtrArray *qp_wires_note_outputs(QpJack *jack)
{
    GPtrArray *destinations = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (unsigned c = 0; c < qp_jack_n_outputs(jack); c++)
        g_ptr_array_add(destinations, qp_ports_peers(jack, QP_OUTPUT, c));
    return destinations;
}

void qp_wires_remake_outputs(QpJack *jack, const GPtrArray *destinations)
{
    for (unsigned c = 0; c < destinations->len; c++)
        for (char **port = destinations->pdata[c]; *port; port++)
            qp_ports_connect(jack, QP_OUTPUT, c, *port, NULL);
}
