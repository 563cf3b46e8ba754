/* What the instrument asks of the server thread. All of this runs on that thread. */
#include "model/requests.h"

gboolean qp_request_start(QpServer *server, const QpRequest *request, GError **error)
{
    server->is_wanted = TRUE;
    return TRUE;
}

gboolean qp_request_n_inputs(QpServer *server, const QpRequest *request, GError **error)
{
    qp_engine_set_n_inputs(server->engine, request->n_channels);
    return TRUE;
}

gboolean qp_request_connections(QpServer *server, const QpRequest *request, GError **error)
{
    qp_engine_set_n_inputs(server->engine, request->n_channels);
    qp_engine_set_connections(server->engine, request->ports);
    return TRUE;
}

static void connect_in_order(QpServer *server, unsigned n_inputs, const char *const *ports)
{
    g_auto(GStrv) lines = g_new0(char *, g_strv_length((GStrv)ports) + 1);
    for (unsigned i = 0; ports[i]; i++)
        lines[i] = g_strdup_printf("in_%u %s", i + 1, ports[i]);
    qp_engine_set_n_inputs(server->engine, n_inputs);
    qp_engine_set_connections(server->engine, (const char *const *)lines);
}

gboolean qp_request_ports(QpServer *server, const QpRequest *request, GError **error)
{
    QpJack *jack = qp_engine_jack(server->engine);
    for (const char *const *port = request->ports; jack && *port; port++)
        if (!qp_ports_check(jack, QP_INPUT, *port, error))
            return FALSE;
    connect_in_order(server, request->n_channels, request->ports);
    return TRUE;
}

gboolean qp_request_checks(QpServer *server, const QpRequest *request, GError **error)
{
    for (const char *const *port = request->ports; *port; port++)
        g_hash_table_add(server->checked[request->direction], g_strdup(*port));
    return TRUE;
}

gboolean qp_request_silence(QpServer *server, const QpRequest *request, GError **error)
{
    qp_generator_thread_silence(qp_engine_generator_thread(server->engine));
    return TRUE;
}

gboolean qp_request_enter_demo(QpServer *server, const QpRequest *request, GError **error)
{
    qp_request_silence(server, request, error);
    server->demo = qp_demo_start(error);
    if (!server->demo)
        return FALSE;
    qp_engine_set_server(server->engine, qp_demo_server_name(server->demo));
    server->users_connections = qp_engine_connections(server->engine);
    connect_in_order(server, request->n_channels, qp_demo_ports);
    return TRUE;
}

gboolean qp_request_leave_demo(QpServer *server, const QpRequest *request, GError **error)
{
    if (!server->demo)
        return TRUE;
    qp_engine_set_server(server->engine, server->name);
    g_clear_pointer(&server->demo, qp_demo_stop);
    g_auto(GStrv) connections = g_steal_pointer(&server->users_connections);
    qp_engine_set_n_inputs(server->engine, request->n_channels);
    qp_engine_set_connections(server->engine, (const char *const *)connections);
    return TRUE;
}

gboolean qp_request_equipment(QpServer *server, const QpRequest *request, GError **error)
{
    return server->demo &&
           (!request->equipment || qp_demo_set_equipment(server->demo, request->equipment,
                                                         request->alignment_dbfs, error));
}

/* `kept` has the one port that each of the first outputs keeps, or is NULL. */
static void disconnect_outputs(QpJack *jack, unsigned first, unsigned end, GStrv kept)
{
    unsigned n_kept = kept ? g_strv_length(kept) : 0;
    for (unsigned c = first; c < MIN(end, qp_jack_n_outputs(jack)); c++) {
        g_auto(GStrv) peers = qp_ports_peers(jack, QP_OUTPUT, c);
        for (char **peer = peers; *peer; peer++)
            if (c >= n_kept || !g_str_equal(*peer, kept[c]))
                qp_ports_disconnect(jack, QP_OUTPUT, c, *peer);
    }
}

/* If the demo did not start, that has been said, and the user's server is left alone. */
gboolean qp_request_loop_through(QpServer *server, const QpRequest *request, GError **error)
{
    const QpEquipmentType *type = request->equipment;
    if (!qp_request_equipment(server, request, error))
        return FALSE;
    g_auto(GStrv) returns = type ? qp_demo_equipment_ports(type, QP_INPUT) : NULL;
    g_auto(GStrv) feeds = type ? qp_demo_equipment_ports(type, QP_OUTPUT) : NULL;
    connect_in_order(server, request->n_channels,
                     type ? (const char *const *)returns : qp_demo_ports);
    qp_engine_poll(server->engine);
    QpJack *jack = qp_engine_jack(server->engine);
    if (!jack)
        return TRUE; /* the status says that the server has stopped */
    disconnect_outputs(jack, 0, QP_MAX_CHANNELS, feeds);
    return qp_ports_connect_all(jack, QP_OUTPUT, (const char *const *)feeds, error);
}

gboolean qp_request_connect(QpServer *server, const QpRequest *request, GError **error)
{
    QpJack *jack = qp_engine_jack(server->engine);
    unsigned n_ports = g_strv_length((GStrv)request->ports);
    if (request->direction == QP_INPUT)
        return qp_engine_set_sources(server->engine, request->channel, n_ports, request->ports,
                                     error);
    for (unsigned i = 0; jack && i < n_ports; i++)
        if (!qp_ports_connect(jack, QP_OUTPUT, request->channel + i, request->ports[i], error))
            return FALSE;
    if (jack)
        qp_jack_settle(jack); /* jackd shows a connection only from its next cycle on */
    return TRUE;
}

gboolean qp_request_toggle(QpServer *server, const QpRequest *request, GError **error)
{
    QpJack *jack = qp_engine_jack(server->engine);
    gboolean is_input = request->direction == QP_INPUT;
    if (!is_input && !jack)
        return TRUE;
    g_auto(GStrv) peers = is_input ? qp_engine_sources(server->engine, request->channel)
                                   : qp_ports_peers(jack, QP_OUTPUT, request->channel);
    if (!g_strv_contains((const char *const *)peers, request->ports[0]))
        return qp_request_connect(server, request, error);
    if (is_input && !peers[1])
        return qp_engine_set_sources(server->engine, request->channel, 1, NULL, error);
    if (jack)
        qp_ports_disconnect(jack, request->direction, request->channel, request->ports[0]);
    return TRUE;
}

gboolean qp_request_disconnect(QpServer *server, const QpRequest *request, GError **error)
{
    QpJack *jack = qp_engine_jack(server->engine);
    if (request->direction == QP_INPUT)
        return qp_engine_set_sources(server->engine, request->channel, request->n_channels, NULL,
                                     error);
    if (jack)
        disconnect_outputs(jack, request->channel, request->channel + request->n_channels, NULL);
    return TRUE;
}
