/* Records what the server tells a client. The client's owner acts on it. */
#include "audio/jack/client_private.h"

static atomic_bool server_went;

gboolean qp_callbacks_take_shutdown(void)
{
    return atomic_exchange(&server_went, FALSE);
}

void qp_callbacks_mark_lost(QpJack *jack)
{
    jack->lost = TRUE;
    qp_rings_wake(jack);
}

static void on_shutdown(void *data)
{
    server_went = TRUE;
    qp_callbacks_mark_lost(data);
}

static void on_shutdown_with_reason(jack_status_t code, const char *reason, void *data)
{
    on_shutdown(data);
}

static int on_xrun(void *data)
{
    QpJack *jack = data;
    jack->n_xruns++;
    return 0;
}

/* The writer is woken so that it can queue enough for a longer period. */
static int on_period(jack_nframes_t n_frames, void *data)
{
    QpJack *jack = data;
    jack->period_frames = n_frames;
    qp_rings_wake(jack);
    return 0;
}

/* The callback reads the rate for itself; PipeWire changes it only for clients that listen. */
static int on_rate(jack_nframes_t rate_hz, void *data)
{
    return 0;
}

static void on_freewheel(int starting, void *data)
{
    QpJack *jack = data;
    jack->freewheeling = starting != 0;
    jack->n_graph_changes++; /* jackd hides and restores the sound card's connections */
}

/* jackd's library ends this thread at any instruction, which must not be one inside malloc(). */
static void on_port(jack_port_id_t id, int appeared, void *data)
{
    QpJack *jack = data;
    int cancelling = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelling);
    jack_port_t *port = appeared ? jack_port_by_id(jack->client, id) : NULL;
    const char *name = port ? jack_port_name(port) : NULL;
    pthread_mutex_lock(&jack->arrivals_lock);
    if (name && jack->arrivals)
        g_hash_table_add(jack->arrivals, g_strdup(name));
    pthread_mutex_unlock(&jack->arrivals_lock);
    jack->n_graph_changes++;
    pthread_setcancelstate(cancelling, NULL);
}

static void on_connection(jack_port_id_t from, jack_port_id_t to, int made, void *data)
{
    QpJack *jack = data;
    const jack_port_t *port = jack_port_by_id(jack->client, to);
    if (port && jack_port_is_mine(jack->client, port)) {
        const jack_port_t *peer = jack_port_by_id(jack->client, from);
        if (made && peer && (jack_port_flags(peer) & JackPortIsPhysical))
            jack->had_hardware = TRUE;
        jack->n_reconnections++;
    }
    jack->n_graph_changes++;
}

void qp_callbacks_set(QpJack *jack)
{
    jack_set_process_callback(jack->client, qp_process_callback, jack);
    /* jackd calls only the second of these, and PipeWire only the first. */
    jack_on_shutdown(jack->client, on_shutdown, jack);
    jack_on_info_shutdown(jack->client, on_shutdown_with_reason, jack);
    jack_set_xrun_callback(jack->client, on_xrun, jack);
    jack_set_buffer_size_callback(jack->client, on_period, jack);
    jack_set_sample_rate_callback(jack->client, on_rate, jack);
    jack_set_freewheel_callback(jack->client, on_freewheel, jack);
    jack_set_port_registration_callback(jack->client, on_port, jack);
    jack_set_port_connect_callback(jack->client, on_connection, jack);
}
