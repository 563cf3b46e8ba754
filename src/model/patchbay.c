/* The connections on one side of our client, as the connections panel reads and changes them. */
#include "model/patchbay.h"

#include "model/requests.h"

void qp_patchbay_clear(QpPatchbay *patchbay)
{
    g_clear_pointer(&patchbay->ports, g_ptr_array_unref);
    g_clear_pointer(&patchbay->owner, g_ptr_array_unref);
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

/* Those that the generator uses, and any beyond them that are connected. */
static unsigned n_outputs_shown(QpInstrument *instrument)
{
    unsigned n_shown = qp_setup_n_channels(qp_generator_setup(qp_instrument_generator(instrument)));
    for (unsigned c = n_shown; c < QP_GENERATOR_OUTPUTS; c++)
        if (qp_instrument_peers(instrument, QP_OUTPUT, c)[0])
            n_shown = c + 1;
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
    const QpServerView *view = qp_instrument_view(patchbay->instrument);
    gboolean is_input = patchbay->direction == QP_INPUT;
    qp_patchbay_clear(patchbay);
    patchbay->owner = g_ptr_array_ref(view->ports[patchbay->direction]);
    patchbay->ports = g_ptr_array_new();
    g_ptr_array_extend(patchbay->ports, patchbay->owner, NULL, NULL);
    put_hardware_first(patchbay->ports);
    put_ours_last(patchbay->ports, view->status.client_name);
    if (is_input)
        patchbay->n_channels = qp_instrument_status(patchbay->instrument).n_inputs;
    else if (view->status.client_name)
        patchbay->n_channels = n_outputs_shown(patchbay->instrument);
    for (unsigned c = 0; c < patchbay->n_channels; c++) {
        GStrv peers = is_input ? view->sources[c] : view->peers[QP_OUTPUT][c];
        patchbay->peers[c] = peers ? g_strdupv(peers) : g_new0(char *, 1);
    }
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

static void request(QpPatchbay *patchbay, QpRequest change)
{
    change.is_patch = TRUE;
    change.direction = patchbay->direction;
    qp_instrument_request(patchbay->instrument, change);
}

void qp_patchbay_toggle(QpPatchbay *patchbay, const char *name)
{
    request(patchbay, (QpRequest){qp_request_toggle, .channel = patchbay->chosen,
                                  .ports = (const char *[]){name, NULL}});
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

void qp_patchbay_connect_client(QpPatchbay *patchbay, const char *client)
{
    const char *names[QP_MAX_CHANNELS + 1] = {NULL};
    unsigned span = qp_patchbay_client_span(patchbay, client);
    for (unsigned i = 0, n_names = 0; n_names < span; i++)
        if (g_str_equal(((QpPortInfo *)patchbay->ports->pdata[i])->client, client))
            names[n_names++] = ((QpPortInfo *)patchbay->ports->pdata[i])->name;
    if (patchbay->chosen + span > patchbay->n_channels)
        qp_instrument_choose_n_inputs(patchbay->instrument, patchbay->chosen + span);
    request(patchbay, (QpRequest){qp_request_connect, .channel = patchbay->chosen, .ports = names});
}

void qp_patchbay_disconnect(QpPatchbay *patchbay, unsigned first, unsigned n_channels)
{
    request(patchbay,
            (QpRequest){qp_request_disconnect, .channel = first, .n_channels = n_channels});
}
