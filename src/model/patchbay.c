/* The wires on one side of our client, as the connections panel reads and changes them. */
#include "model/patchbay.h"

static QpEngine *engine_of(const QpPatch *patch)
{
    return qp_instrument_engine(patch->instrument);
}

static QpJack *jack_of(const QpPatch *patch)
{
    return qp_engine_jack(engine_of(patch));
}

void qp_patch_clear(QpPatch *patch)
{
    g_clear_pointer(&patch->ports, g_ptr_array_unref);
    for (unsigned c = 0; c < patch->n_channels; c++)
        g_clear_pointer(&patch->peers[c], g_strfreev);
    patch->n_channels = 0;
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
static unsigned n_outputs_shown(const QpPatch *patch, QpJack *jack)
{
    unsigned n_shown =
        qp_setup_n_channels(qp_generator_setup(qp_instrument_generator(patch->instrument)));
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

void qp_patch_read(QpPatch *patch)
{
    QpJack *jack = jack_of(patch);
    qp_patch_clear(patch);
    patch->ports = jack ? qp_ports_list(jack, patch->direction) : g_ptr_array_new();
    put_hardware_first(patch->ports);
    put_ours_last(patch->ports, jack ? qp_jack_name(jack) : NULL);
    if (patch->direction == QP_INPUT)
        patch->n_channels = qp_instrument_status(patch->instrument).n_inputs;
    else if (jack)
        patch->n_channels = n_outputs_shown(patch, jack);
    for (unsigned c = 0; c < patch->n_channels; c++)
        patch->peers[c] = patch->direction == QP_INPUT ? qp_engine_sources(engine_of(patch), c)
                                                       : qp_ports_peers(jack, QP_OUTPUT, c);
    patch->chosen = MIN(patch->chosen, MAX(patch->n_channels, 1) - 1);
}

const QpPortInfo *qp_patch_find(const QpPatch *patch, const char *name)
{
    for (unsigned i = 0; i < patch->ports->len; i++)
        if (g_str_equal(((QpPortInfo *)patch->ports->pdata[i])->name, name))
            return patch->ports->pdata[i];
    return NULL;
}

gboolean qp_patch_is_wired(const QpPatch *patch, unsigned channel, const char *name)
{
    return channel < patch->n_channels &&
           g_strv_contains((const char *const *)patch->peers[channel], name);
}

/* Wires the chosen channel and those after it. */
static gboolean connect_run(QpPatch *patch, const char *const *names, unsigned n_names,
                            GError **error)
{
    QpJack *jack = jack_of(patch);
    if (patch->direction == QP_INPUT)
        return qp_engine_set_sources(engine_of(patch), patch->chosen, n_names, names, error);
    for (unsigned i = 0; jack && i < n_names; i++)
        if (!qp_ports_connect(jack, QP_OUTPUT, patch->chosen + i, names[i], error))
            return FALSE;
    if (jack)
        qp_jack_settle(jack); /* jackd shows a wire only from its next cycle on */
    return TRUE;
}

gboolean qp_patch_toggle(QpPatch *patch, const char *name, GError **error)
{
    if (!qp_patch_is_wired(patch, patch->chosen, name))
        return connect_run(patch, &name, 1, error);
    if (g_strv_length(patch->peers[patch->chosen]) == 1)
        qp_patch_disconnect(patch, patch->chosen, 1);
    else if (jack_of(patch))
        qp_ports_disconnect(jack_of(patch), patch->direction, patch->chosen, name);
    return TRUE;
}

unsigned qp_patch_n_ports(const QpPatch *patch, const char *client)
{
    unsigned n_ports = 0;
    for (unsigned i = 0; i < patch->ports->len; i++)
        n_ports += g_str_equal(((QpPortInfo *)patch->ports->pdata[i])->client, client);
    return n_ports;
}

unsigned qp_patch_client_span(const QpPatch *patch, const char *client)
{
    unsigned most = patch->direction == QP_INPUT ? QP_MAX_CHANNELS : patch->n_channels;
    return MIN(qp_patch_n_ports(patch, client), most - patch->chosen);
}

gboolean qp_patch_connect_client(QpPatch *patch, const char *client, GError **error)
{
    const char *names[QP_MAX_CHANNELS];
    unsigned span = qp_patch_client_span(patch, client);
    for (unsigned i = 0, n_names = 0; n_names < span; i++)
        if (g_str_equal(((QpPortInfo *)patch->ports->pdata[i])->client, client))
            names[n_names++] = ((QpPortInfo *)patch->ports->pdata[i])->name;
    if (patch->chosen + span > patch->n_channels)
        qp_instrument_choose_n_inputs(patch->instrument, patch->chosen + span);
    return connect_run(patch, names, span, error);
}

void qp_patch_disconnect(QpPatch *patch, unsigned first, unsigned n_channels)
{
    if (patch->direction == QP_INPUT) {
        qp_engine_set_sources(engine_of(patch), first, n_channels, NULL, NULL);
        return;
    }
    for (unsigned c = first; jack_of(patch) && c < MIN(first + n_channels, patch->n_channels); c++)
        for (char **peer = patch->peers[c]; *peer; peer++)
            qp_ports_disconnect(jack_of(patch), QP_OUTPUT, c, *peer);
}
