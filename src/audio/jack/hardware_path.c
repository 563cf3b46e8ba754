/* Whether a sound card's audio reaches us, by however many other programs. */
#include "audio/jack/client_private.h"
#include "audio/jack/ports.h"

#include <string.h>

typedef struct {
    QpJack *jack;
    const char **inputs; /* of every program */
    GHashTable *visited; /* programs, each as "name:" */
} Search;

static int flags_of(QpJack *jack, const char *name)
{
    const jack_port_t *port = jack_port_by_name(jack->client, name);
    return port ? jack_port_flags(port) : 0;
}

static gboolean is_ours(QpJack *jack, const char *name)
{
    return g_str_has_prefix(name, jack->name) && name[strlen(jack->name)] == ':';
}

static gboolean comes_from_hardware(Search *search, const char *output);

/* An input that we feed is taken to carry our signal, whatever else its program connected to it. */
static gboolean is_fed_by_hardware(Search *search, const char *input)
{
    jack_client_t *client = search->jack->client;
    const jack_port_t *port = jack_port_by_name(client, input);
    const char **peers = port ? jack_port_get_all_connections(client, port) : NULL;
    gboolean is_driven = FALSE, found = FALSE;
    for (size_t i = 0; peers && peers[i]; i++)
        is_driven |= is_ours(search->jack, peers[i]);
    for (size_t i = 0; peers && peers[i] && !is_driven && !found; i++)
        found = comes_from_hardware(search, peers[i]);
    jack_free((void *)peers);
    return found;
}

/* What leaves a terminal port does not come from its program's inputs. */
static gboolean comes_from_hardware(Search *search, const char *output)
{
    int flags = flags_of(search->jack, output);
    if (flags & (JackPortIsPhysical | JackPortIsTerminal))
        return (flags & JackPortIsPhysical) != 0;
    g_autofree char *program = g_strndup(output, strcspn(output, ":") + 1);
    if (!g_hash_table_add(search->visited, g_strdup(program)))
        return FALSE;
    for (const char **input = search->inputs; input && *input; input++)
        if (g_str_has_prefix(*input, program) && is_fed_by_hardware(search, *input))
            return TRUE;
    return FALSE;
}

static gboolean side_reaches_hardware(Search *search, QpDirection direction)
{
    QpJack *jack = search->jack;
    gboolean found = FALSE;
    for (unsigned c = 0; !found && c < jack->n_ports[direction]; c++) {
        const char **peers = jack_port_get_all_connections(jack->client, jack->ports[direction][c]);
        for (size_t i = 0; !found && peers && peers[i]; i++)
            found = direction == QP_INPUT ? comes_from_hardware(search, peers[i])
                                          : (flags_of(jack, peers[i]) & JackPortIsPhysical) != 0;
        jack_free((void *)peers);
    }
    return found;
}

/* Every client is opened and closed on this same thread, so the handle needs no lock. */
static int trace(void *data, const char *first, const char *second)
{
    QpJack *jack = data;
    jack->is_tracing = FALSE;
    if (jack->lost)
        return 0;
    g_autoptr(GHashTable) visited = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Search search = {jack,
                     jack_get_ports(jack->client, NULL, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput),
                     visited};
    jack->reaches_hardware =
        side_reaches_hardware(&search, QP_INPUT) || side_reaches_hardware(&search, QP_OUTPUT);
    if (jack->reaches_hardware)
        jack->had_hardware = TRUE;
    jack_free((void *)search.inputs);
    return 0;
}

void qp_client_trace_hardware_later(QpJack *jack)
{
    if (!atomic_exchange(&jack->is_tracing, TRUE))
        qp_call_later((QpCall){trace, .data = jack});
}

gboolean qp_ports_reach_hardware(QpJack *jack)
{
    qp_client_call(jack, trace, NULL, NULL);
    return jack->reaches_hardware;
}
