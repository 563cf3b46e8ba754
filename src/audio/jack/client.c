/* Opens and closes JACK clients. */
#include "audio/jack/client_private.h"
#include "base/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>

enum {
    MAX_NAME_BYTES = 60, /* jackd takes 63, and adds three to a name that is taken */
    MAX_NAMESAKES = 64,
    STALLED_TIMEOUT_S = 1,
    /* Its socket's path must hold it, and the library crashes on a long one. */
    MAX_SERVER_BYTES = 90,
};

/*
 * jackd's library keeps one server's state for the whole process. When a client is opened after
 * that server has gone, it frees the others behind their owners' backs. So all of the clients are
 * listed here, and their handles are closed first.
 */
static pthread_mutex_t clients_lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static GSList *clients;

QpClientLock *qp_client_lock(void)
{
    pthread_mutex_lock(&clients_lock);
    return &clients_lock;
}

gboolean qp_client_fail_lost(GError **error)
{
    return qp_fail(error, QP_ERROR_NO_SERVER, _("The JACK server has stopped. Start it again."));
}

int qp_client_call(QpJack *jack, int (*function)(void *, const char *, const char *),
                   const char *first, const char *second)
{
    return qp_timed_call((QpCall){function, jack, first, second},
                         qp_jack_status(jack).stalled ? STALLED_TIMEOUT_S : QP_JACK_TIMEOUT_S);
}

static int request_close(void *data, const char *first, const char *second)
{
    QpJack *jack = data;
    if (jack->client)
        jack_client_close(jack->client);
    jack->client = NULL;
    return 0;
}

static void close_handle(QpJack *jack)
{
    clients = g_slist_remove(clients, jack);
    qp_client_call(jack, request_close, NULL, NULL);
}

void qp_jack_leave_server(void)
{
    QP_LOCK_CLIENTS();
    while (clients) {
        qp_jack_set_held(clients->data, TRUE);
        qp_callbacks_mark_lost(clients->data);
        close_handle(clients->data);
    }
    qp_callbacks_take_shutdown();
}

gboolean qp_jack_is_pipewire(void)
{
    return strstr(jack_get_version_string(), "PipeWire") != NULL;
}

static const char *server_in_effect(const char *server_name)
{
    const char *name = server_name ? server_name : g_getenv("JACK_DEFAULT_SERVER");
    return name ? name : "default";
}

gboolean qp_jack_check_name(const char *client_name, GError **error)
{
    const char *name = client_name;
    return !name || (*name && strlen(name) <= MAX_NAME_BYTES && !strchr(name, ':')) ||
           qp_usage_error(error,
                          _("“%s” cannot name a JACK client. Use 1 to %d characters and no colon."),
                          name, MAX_NAME_BYTES);
}

static gboolean check_options(const QpJackOptions *options, GError **error)
{
    const QpJack *other = clients ? clients->data : NULL;
    if (!qp_jack_check_name(options->client_name, error) || !qp_jack_check_answering(error))
        return FALSE;
    if (MAX(options->n_inputs, options->n_outputs) > QP_MAX_CHANNELS)
        qp_usage_error(error, _("That is too many channels. Use at most %d."), QP_MAX_CHANNELS);
    else if (strlen(server_in_effect(options->server_name)) > MAX_SERVER_BYTES)
        qp_usage_error(error, _("A JACK server's name has at most %d characters."),
                       MAX_SERVER_BYTES);
    else if (other && !g_str_equal(other->server_name, server_in_effect(options->server_name)))
        qp_fail(error, QP_ERROR_NO_SERVER,
                _("The JACK server “%s” is in use here. Leave it before using another."),
                other->server_name);
    else
        return TRUE;
    return FALSE;
}

static void explain_refusal(const QpJackOptions *options, jack_status_t status, GError **error)
{
    const char *server = server_in_effect(options->server_name);
    if (!(status & JackServerFailed))
        qp_fail(error, QP_ERROR_NO_SERVER,
                _("The JACK server “%s” refused a new client. Close some others, or restart "
                  "the server."),
                server);
    else if (qp_jack_is_pipewire())
        qp_fail(error, QP_ERROR_NO_SERVER,
                _("No JACK server is running: PipeWire does not answer. Start it with "
                  "“systemctl --user start pipewire”."));
    else if (g_str_equal(server, "default"))
        qp_fail(error, QP_ERROR_NO_SERVER,
                _("No JACK server is running. Start one with QjackCtl or “jackd -d "
                  "alsa”; on PipeWire, put “pw-jack” before this program's name."));
    else
        qp_fail(error, QP_ERROR_NO_SERVER,
                _("No JACK server named “%s” is running. Start it with “jackd -n %s -d alsa”."),
                server, server);
}

static void ignore_message(const char *message)
{
}

static int request_open(void *data, const char *name, const char *server_name)
{
    QpJack *jack = data;
    jack_set_error_function(ignore_message);
    jack_set_info_function(ignore_message);
    jack_options_t flags = JackNoStartServer | (server_name ? JackServerName : 0);
    jack->client = jack_client_open(name, flags, &jack->refusal, server_name);
    return 0;
}

static gboolean reach_server(QpJack *jack, const QpJackOptions *options, GError **error)
{
    QpCall call = {request_open, jack, jack->name, options->server_name};
    if (qp_timed_call_to_open(call, QP_JACK_TIMEOUT_S) == ETIMEDOUT)
        return qp_jack_fail_hung(error);
    if (!jack->client) {
        explain_refusal(options, jack->refusal, error);
        return FALSE;
    }
    clients = g_slist_prepend(clients, jack);
    jack->rate_hz = jack_get_sample_rate(jack->client);
    jack->period_frames = jack_get_buffer_size(jack->client);
    return TRUE;
}

gboolean qp_client_check_rate(unsigned rate_hz, GError **error)
{
    if (rate_hz >= QP_MIN_RATE_HZ && rate_hz <= QP_MAX_RATE_HZ)
        return TRUE;
    return qp_fail(error, QP_ERROR_NO_SERVER,
                   _("The JACK server runs at %u Hz. Restart it at a rate from %d to %d Hz."),
                   rate_hz, QP_MIN_RATE_HZ, QP_MAX_RATE_HZ);
}

/* jackd renames a newcomer. PipeWire may let two share a name, which makes port names ambiguous. */
static gboolean has_name_to_itself(QpJack *jack)
{
    g_autofree char *prefix = g_strconcat(jack->name, ":", NULL);
    const char **ports = jack_get_ports(jack->client, NULL, NULL, 0);
    gboolean shared = FALSE;
    for (size_t i = 0; ports && ports[i]; i++)
        shared |= g_str_has_prefix(ports[i], prefix);
    jack_free((void *)ports);
    return !shared && g_str_equal(jack_get_client_name(jack->client), jack->name);
}

static char *name_to_try(const char *wanted, unsigned attempt)
{
    if (attempt > 1)
        return g_strdup_printf("quasipeak-%u", attempt);
    return g_strdup(wanted ? wanted : "quasipeak");
}

static gboolean join_server(QpJack *jack, const QpJackOptions *options, GError **error)
{
    for (unsigned attempt = 1; attempt <= (options->client_name ? 1 : MAX_NAMESAKES); attempt++) {
        g_free(jack->name);
        jack->name = name_to_try(options->client_name, attempt);
        if (!reach_server(jack, options, error))
            return FALSE;
        if (has_name_to_itself(jack))
            return TRUE;
        close_handle(jack);
    }
    return qp_fail(error, QP_ERROR_PORT,
                   _("A JACK client is already named “%s”. Choose another name."), jack->name);
}

static char *port_name(QpDirection direction, unsigned channel)
{
    return g_strdup_printf("%s_%u", direction == QP_INPUT ? "in" : "out", channel + 1);
}

static gboolean register_ports(QpJack *jack, QpDirection direction)
{
    unsigned long flags =
        JackPortIsTerminal | (direction == QP_INPUT ? JackPortIsInput : JackPortIsOutput);
    for (unsigned c = 0; c < jack->n_ports[direction]; c++) {
        g_autofree char *name = port_name(direction, c);
        jack->ports[direction][c] =
            jack_port_register(jack->client, name, JACK_DEFAULT_AUDIO_TYPE, flags, 0);
        if (!jack->ports[direction][c])
            return FALSE;
    }
    return TRUE;
}

static int request_activation(void *data, const char *first, const char *second)
{
    QpJack *jack = data;
    if (!register_ports(jack, QP_INPUT) || !register_ports(jack, QP_OUTPUT))
        return ENOSPC;
    qp_callbacks_set(jack);
    return jack_activate(jack->client) == 0 ? 0 : ENOTCONN;
}

static gboolean check_ports(const QpJack *jack, QpDirection direction, GError **error)
{
    for (unsigned c = 0; c < jack->n_ports[direction]; c++) {
        if (jack->ports[direction][c])
            continue;
        g_autofree char *name = port_name(direction, c);
        return qp_fail(error, QP_ERROR_PORT,
                       _("The JACK server has no room for the port “%s”. Use fewer channels, or "
                         "raise the server's limit on ports."),
                       name);
    }
    return TRUE;
}

static gboolean activate(QpJack *jack, GError **error)
{
    qp_rings_init(jack);
    int result = qp_client_call(jack, request_activation, NULL, NULL);
    if (result == ETIMEDOUT)
        return qp_jack_fail_hung(error);
    return check_ports(jack, QP_INPUT, error) && check_ports(jack, QP_OUTPUT, error) &&
           (result == 0 || qp_client_fail_lost(error));
}

static QpJack *new_client(const QpJackOptions *options)
{
    QpJack *jack = g_new0(QpJack, 1);
    jack->server_name = g_strdup(server_in_effect(options->server_name));
    jack->n_ports[QP_INPUT] = options->n_inputs;
    jack->n_ports[QP_OUTPUT] = options->n_outputs;
    sem_init(&jack->captured, 0, 0);
    sem_init(&jack->played, 0, 0);
    pthread_mutex_init(&jack->arrivals_lock, NULL);
    return jack;
}

QpJack *qp_jack_open(const QpJackOptions *options, GError **error)
{
    QP_LOCK_CLIENTS();
    if (qp_callbacks_take_shutdown())
        qp_jack_leave_server();
    if (!check_options(options, error))
        return NULL;
    g_autoptr(QpJack) jack = new_client(options);
    if (!join_server(jack, options, error) || !qp_client_check_rate(jack->rate_hz, error) ||
        !activate(jack, error))
        return NULL;
    return g_steal_pointer(&jack);
}

/* The callbacks use the client's memory for as long as its handle is open. */
static int request_end(void *data, const char *first, const char *second)
{
    QpJack *jack = data;
    request_close(jack, NULL, NULL);
    qp_rings_clear(jack);
    sem_destroy(&jack->captured);
    sem_destroy(&jack->played);
    pthread_mutex_destroy(&jack->arrivals_lock);
    g_clear_pointer(&jack->arrivals, g_hash_table_unref);
    g_free(jack->name);
    g_free(jack->server_name);
    g_free(jack);
    return 0;
}

void qp_jack_close(QpJack *jack)
{
    if (!jack)
        return;
    QP_LOCK_CLIENTS();
    clients = g_slist_remove(clients, jack);
    qp_jack_set_held(jack, TRUE);
    qp_client_call(jack, request_end, NULL, NULL);
}

const char *qp_jack_name(const QpJack *jack)
{
    return jack->name;
}

unsigned qp_jack_n_inputs(const QpJack *jack)
{
    return jack->n_ports[QP_INPUT];
}

unsigned qp_jack_n_outputs(const QpJack *jack)
{
    return jack->n_ports[QP_OUTPUT];
}

QpJackStatus qp_jack_status(QpJack *jack)
{
    double idle_s = qp_rings_idle_s(jack);
    return (QpJackStatus){
        .rate_hz = jack->rate_hz,
        .period_frames = jack->period_frames,
        .n_dropouts = jack->n_dropouts,
        .n_xruns = jack->n_xruns,
        .n_underruns = jack->n_underruns,
        .n_period_changes = jack->n_period_changes,
        .n_graph_changes = jack->n_graph_changes,
        .freewheeling = jack->freewheeling,
        .idle_s = idle_s,
        .stalled = idle_s >= QP_STALL_S,
        .hung = idle_s >= QP_JACK_TIMEOUT_S,
        .lost = jack->lost,
    };
}
