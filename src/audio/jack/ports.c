/* The server's audio ports and the connections to ours. */
#include "audio/jack/ports.h"

#include "audio/jack/client_private.h"
#include "base/error.h"
#include "base/suggest.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>

enum {
    N_SUGGESTIONS = 3
};

static int peer_flag(QpDirection direction)
{
    return direction == QP_INPUT ? JackPortIsOutput : JackPortIsInput;
}

/* Takes one of JACK's lists, which is NULL when it is empty. */
static GStrv adopt(const char **names)
{
    if (!names)
        return g_new0(char *, 1);
    GStrv copy = g_strdupv((GStrv)names);
    jack_free((void *)names);
    return copy;
}

static GStrv peer_names(QpJack *jack, QpDirection direction)
{
    return adopt(jack->lost ? NULL
                            : jack_get_ports(jack->client, NULL, JACK_DEFAULT_AUDIO_TYPE,
                                             peer_flag(direction)));
}

static jack_port_t *find(QpJack *jack, const char *name)
{
    return jack->lost || !*name ? NULL : jack_port_by_name(jack->client, name);
}

static gboolean is_physical(QpJack *jack, const char *name)
{
    jack_port_t *port = find(jack, name);
    return port && (jack_port_flags(port) & JackPortIsPhysical);
}

static void free_info(gpointer data)
{
    QpPortInfo *info = data;
    g_free(info->name);
    g_free(info->client);
    g_free(info->port);
    g_free(info);
}

static QpPortInfo *new_info(QpJack *jack, const char *name)
{
    size_t n_client = strcspn(name, ":");
    QpPortInfo *info = g_new(QpPortInfo, 1);
    info->name = g_strdup(name);
    info->client = g_utf8_make_valid(name, (gssize)n_client);
    info->port = g_utf8_make_valid(name + n_client + (name[n_client] == ':'), -1);
    info->physical = is_physical(jack, name);
    return info;
}

/* After the last port of the same client, or else at the end. */
static int place_for(const GPtrArray *list, const QpPortInfo *info)
{
    for (unsigned i = list->len; i > 0; i--)
        if (g_str_equal(((QpPortInfo *)list->pdata[i - 1])->client, info->client))
            return (int)i;
    return -1;
}

GPtrArray *qp_ports_list(QpJack *jack, QpDirection direction)
{
    QP_LOCK_CLIENTS();
    g_auto(GStrv) names = peer_names(jack, direction);
    GPtrArray *list = g_ptr_array_new_with_free_func(free_info);
    for (char **name = names; *name; name++) {
        QpPortInfo *info = new_info(jack, *name);
        g_ptr_array_insert(list, place_for(list, info), info);
    }
    return list;
}

static jack_port_t *our_port(QpJack *jack, QpDirection direction, unsigned channel)
{
    return !jack->lost && channel < jack->n_ports[direction] ? jack->ports[direction][channel]
                                                             : NULL;
}

GStrv qp_ports_peers(QpJack *jack, QpDirection direction, unsigned channel)
{
    QP_LOCK_CLIENTS();
    jack_port_t *port = our_port(jack, direction, channel);
    return adopt(port ? jack_port_get_all_connections(jack->client, port) : NULL);
}

gboolean qp_ports_exists(QpJack *jack, const char *name)
{
    QP_LOCK_CLIENTS();
    return find(jack, name) != NULL;
}

char *qp_ports_true_name(QpJack *jack, const char *name)
{
    QP_LOCK_CLIENTS();
    const jack_port_t *port = find(jack, name);
    return port ? g_strdup(jack_port_name(port)) : NULL;
}

static GHashTable *new_name_set(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

GHashTable *qp_ports_take_arrivals(QpJack *jack)
{
    pthread_mutex_lock(&jack->arrivals_lock);
    GHashTable *arrivals = jack->arrivals;
    jack->arrivals = new_name_set();
    pthread_mutex_unlock(&jack->arrivals_lock);
    return arrivals ? arrivals : new_name_set();
}

static char *describe_fault(jack_port_t *port, QpDirection direction, const char *name)
{
    if (!port)
        return g_strdup_printf(_("There is no port “%s”."), name);
    if (g_strcmp0(jack_port_type(port), JACK_DEFAULT_AUDIO_TYPE) != 0)
        return g_strdup_printf(_("The port “%s” does not carry audio."), name);
    if (jack_port_flags(port) & peer_flag(direction))
        return NULL;
    if (direction == QP_INPUT)
        return g_strdup_printf(_("The port “%s” receives audio, so it cannot feed an input."),
                               name);
    return g_strdup_printf(_("The port “%s” sends audio, so an output cannot feed it."), name);
}

static char *suggest(QpJack *jack, QpDirection direction, const char *name)
{
    g_auto(GStrv) names = peer_names(jack, direction);
    if (!names[0])
        return g_strdup(_("The server has no suitable port: start the other program first."));
    g_autofree char *nearest = qp_nearest_names(name, (const char *const *)names, N_SUGGESTIONS);
    return g_strdup_printf(_("The nearest are: %s."), nearest);
}

gboolean qp_ports_check(QpJack *jack, QpDirection direction, const char *name, GError **error)
{
    QP_LOCK_CLIENTS();
    if (jack->lost)
        return qp_client_fail_lost(error);
    g_autofree char *fault = describe_fault(find(jack, name), direction, name);
    if (!fault)
        return TRUE;
    g_autofree char *remedy = suggest(jack, direction, name);
    return qp_fail(error, QP_ERROR_PORT, "%s %s", fault, remedy);
}

static int request_connection(void *jack, const char *from, const char *to)
{
    return jack_connect(((QpJack *)jack)->client, from, to);
}

static int request_disconnection(void *jack, const char *from, const char *to)
{
    return jack_disconnect(((QpJack *)jack)->client, from, to);
}

static int change_connection(QpJack *jack, QpDirection direction, unsigned channel,
                             const char *name, gboolean connects)
{
    jack_port_t *port = our_port(jack, direction, channel);
    if (!port)
        return ENOENT;
    jack->n_reconnections += direction == QP_INPUT; /* the server may tell of it too late */
    const char *ours = jack_port_name(port);
    return qp_client_call(jack, connects ? request_connection : request_disconnection,
                          direction == QP_INPUT ? name : ours, direction == QP_INPUT ? ours : name);
}

static gboolean is_connected(QpJack *jack, QpDirection direction, unsigned channel,
                             const char *name)
{
    g_auto(GStrv) peers = qp_ports_peers(jack, direction, channel);
    g_autofree char *true_name = qp_ports_true_name(jack, name);
    return true_name && g_strv_contains((const char *const *)peers, true_name);
}

gboolean qp_ports_connect(QpJack *jack, QpDirection direction, unsigned channel, const char *name,
                          GError **error)
{
    QP_LOCK_CLIENTS();
    if (!qp_ports_check(jack, direction, name, error) || !qp_jack_check_answering(error))
        return FALSE;
    gboolean was_connected = is_connected(jack, direction, channel, name);
    int result = change_connection(jack, direction, channel, name, TRUE);
    if (result == ETIMEDOUT) {
        if (!was_connected) /* a connection that is said to have failed must not appear later */
            change_connection(jack, direction, channel, name, FALSE);
        return qp_jack_fail_hung(error);
    }
    if (result == 0 || result == EEXIST || is_connected(jack, direction, channel, name))
        return TRUE;
    return qp_fail(error, QP_ERROR_PORT,
                   _("The server would not connect “%s” to channel %u. Check that its program is "
                     "running."),
                   name, channel + 1);
}

void qp_ports_disconnect(QpJack *jack, QpDirection direction, unsigned channel, const char *name)
{
    QP_LOCK_CLIENTS();
    change_connection(jack, direction, channel, name, FALSE);
}

gboolean qp_ports_connect_all(QpJack *jack, QpDirection direction, const char *const *names,
                              GError **error)
{
    if (!names || !names[0])
        return TRUE;
    for (unsigned c = 0; names[c]; c++)
        if (!qp_ports_check(jack, direction, names[c], error))
            return FALSE;
    for (unsigned c = 0; names[c]; c++) {
        if (qp_ports_connect(jack, direction, c, names[c], error))
            continue;
        while (c-- > 0)
            qp_ports_disconnect(jack, direction, c, names[c]);
        return FALSE;
    }
    qp_jack_settle(jack);
    return TRUE;
}

QpJack *qp_jack_open_connected(const QpJackOptions *options, const char *const *const names[2],
                               GError **error)
{
    g_autoptr(QpJack) jack = qp_jack_open(options, error);
    for (const char *const *name = names[QP_OUTPUT]; jack && name && *name; name++)
        if (!qp_ports_check(jack, QP_OUTPUT, *name, error))
            return NULL;
    for (QpDirection side = QP_INPUT; jack && side <= QP_OUTPUT; side++)
        if (!qp_ports_connect_all(jack, side, names[side], error))
            return NULL;
    return g_steal_pointer(&jack);
}
