/* The wires on one side of our client, as the connections panel reads and changes them. */
#include "model/patchbay.h"

static QpEngine *engine_of(const QpPatchbay *patchbay)
{
    return qp_instrument_engine(patchbay->instrument);
}

static QpJack *jack_of(const QpPatchbay *patchbay)
{
    return qp_engine_jack(engine_of(patchbay));
}

void qp_patchbay_clear(QpPatchbay *patchbay)
{
    g_clear_pointer(&patchbay->ports, g_ptr_array_unref);
    for (unsigned c = 0; c < patchbay->n_channels; c++)
        g_clear_pointer(&patchbay->peers[c], g_strfreev);
    patchbay->n_channels = 0;
}

/* Moves the clients that have a physical port to the front, and keeps the order otherwise. */
static void put_hardware_first(GPtrArray *ports)
{
    g_autoptr(GHashTable) cards = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned i = 0; i < ports->len; i++)
        if (((QpPortInfo *)ports->pdata[i])->physical)
            g_hash_table_add(cards, ((QpPortInfo *)ports->pdata[i])->client);
    for (unsigned i = 0, n_moved = 0; i < ports->len; i++)
        if (g_hash_table_contains(cards, ((QpPortInfo *)ports->pdata[i])->client))
            g_ptr_array_insert(ports, (int)n_moved++, g_ptr_array_steal_index(ports, i));
}

/* Those that the generator uses, and any beyond them that have a wire. */
static unsigned n_outputs_shown(const QpPatchbay *patchbay, QpJack *jack)
{
    unsigned n_shown =
        qp_setup_n_channels(qp_generator_setup(qp_instrument_generator(patchbay->instrument)));
    for (unsigned c = n_shown; c < qp_jack_n_outputs(jack); c++) {
        g_auto(GStrv) peers = qp_ports_peers(jack, QP_OUTPUT, c);
        if (peers[0])
            n_shown = c + 1;
    }
    return n_shown;
}

/* A loop to ourselves is the rarest wish, and must not push the real sources down the list. */
static void put_ours_last(GPtrArray *ports, const char *client)
{
    for (unsigned i = 0, n_seen = 0; n_seen < ports->len; n_seen++) {
        if (g_strcmp0(((QpPortInfo *)ports->pdata[i])->client, client) == 0)
            g_ptr_array_add(ports, g_ptr_array_steal_index(ports, i));
        else
            i++;
    }
}

void qp_patchbay_read(QpPatchbay *patchbay)
{
    QpJack *jack = jack_of(patchbay);
    qp_patchbay_clear(patchbay);
    patchbay->ports = jack ? qp_ports_list(jack, patchbay->direction) : g_ptr_array_new();
    put_hardware_first(patchbay->ports);
    put_ours_last(patchbay->ports, jack ? qp_jack_name(jack) : NULL);
    if (patchbay->direction == QP_INPUT)
        patchbay->n_channels = qp_instrument_status(patchbay->instrument).n_inputs;
    else if (jack)
        patchbay->n_channels = n_outputs_shown(patchbay, jack);
    for (unsigned c = 0; c < patchbay->n_channels; c++)
        patchbay->peers[c] = patchbay->direction == QP_INPUT
                                 ? qp_engine_sources(engine_of(patchbay), c)
                                 : qp_ports_peers(jack, QP_OUTPUT, c);
    patchbay->chosen = MIN(patchbay->chosen, MAX(patchbay->n_channels, 1) - 1);
}

const QpPortInfo *qp_patchbay_find(const QpPatchbay *patchbay, const char *name)
{
    for (unsigned i = 0; i < patchbay->ports->len; i++)
        if (g_str_equal(((QpPortInfo *)patchbay->ports->pdata[i])->name, name))
            return patchbay->ports->pdata[i];
    return NULL;
}

gboolean qp_patchbay_is_connected(const QpPatchbay *patchbay, unsigned channel, const char *name)
{
    return channel < patchbay->n_channels &&
           g_strv_contains((const char *const *)patchbay->peers[channel], name);
}

/* Wires the chosen channel and those after it. */
static gboolean connect_run(QpPatchbay *patchbay, const char *const *names, unsigned n_names,
                            GError **error)
{
    QpJack *jack = jack_of(patchbay);
    if (patchbay->direction == QP_INPUT)
        return qp_engine_set_sources(engine_of(patchbay), patchbay->chosen, n_names, names, error);
    for (unsigned i = 0; jack && i < n_names; i++)
        if (!qp_ports_connect(jack, QP_OUTPUT, patchbay->chosen + i, names[i], error))
            return FALSE;
    if (jack)
        qp_jack_settle(jack); /* jackd shows a wire only from its next cycle on */
    return TRUE;
}

gboolean qp_patchbay_toggle(QpPatchbay *patchbay, const char *name, GError **error)
{
    if (!qp_patchbay_is_connected(patchbay, patchbay->chosen, name))
        return connect_run(patchbay, &name, 1, error);
    if (g_strv_length(patchbay->peers[patchbay->chosen]) == 1)
        qp_patchbay_disconnect(patchbay, patchbay->chosen, 1);
    else if (jack_of(patchbay))
        qp_ports_disconnect(jack_of(patchbay), patchbay->direction, patchbay->chosen, name);
    return TRUE;
}

unsigned qp_patchbay_n_ports(const QpPatchbay *patchbay, const char *client)
{
    unsigned n_ports = 0;
    for (unsigned i = 0; i < patchbay->ports->len; i++)
        n_ports += g_str_equal(((QpPortInfo *)patchbay->ports->pdata[i])->client, client);
    return n_ports;
}

unsigned qp_patchbay_client_span(const QpPatchbay *patchbay, const char *client)
{
    unsigned most = patchbay->direction == QP_INPUT ? QP_MAX_CHANNELS : patchbay->n_channels;
    return MIN(qp_patchbay_n_ports(patchbay, client), most - patchbay->chosen);
}

gboolean qp_patchbay_connect_client(QpPatchbay *patchbay, const char *client, GError **error)
{
    const char *names[QP_MAX_CHANNELS];
    unsigned span = qp_patchbay_client_span(patchbay, client);
    for (unsigned i = 0, n_names = 0; n_names < span; i++)
        if (g_str_equal(((QpPortInfo *)patchbay->ports->pdata[i])->client, client))
            names[n_names++] = ((QpPortInfo *)patchbay->ports->pdata[i])->name;
    if (patchbay->chosen + span > patchbay->n_channels)
        qp_instrument_choose_n_inputs(patchbay->instrument, patchbay->chosen + span);
    return connect_run(patchbay, names, span, error);
}

void qp_patchbay_disconnect(QpPatchbay *patchbay, unsigned first, unsigned n_channels)
{
    if (patchbay->direction == QP_INPUT) {
        qp_engine_set_sources(engine_of(patchbay), first, n_channels, NULL, NULL);
        return;
    }
    for (unsigned c = first; jack_of(patchbay) && c < MIN(first + n_channels, patchbay->n_channels);
         c++)
        for (char **peer = patchbay->peers[c]; *peer; peer++)
            qp_ports_disconnect(jack_of(patchbay), QP_OUTPUT, c, *peer);
}
