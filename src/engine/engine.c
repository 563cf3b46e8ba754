/* The live instrument: a JACK client, the meter thread and its bank. */
#include "engine/engine.h"

#include "audio/jack/source.h"
#include "base/error.h"
#include "base/lock.h"
#include "engine/connections.h"

#include <math.h>
#include <stdatomic.h>

enum {
    FIRST_RATE_HZ = 48000
};

struct QpEngine {
    char *client_name;
    char *server_name;
    char *last_name; /* that this server gave the client */
    unsigned n_outputs;
    QpConnections *connections;
    QpTaps *taps;
    QpJack *jack;
    QpGeneratorThread *generator_thread;
    GError *failure;
    QpEngineStatus status;
    guint64 n_xruns_seen;
    guint64 n_graph_changes_seen;

    _Atomic guint64 assigned_inputs;

    GThread *thread;
    QpBank *bank;
    QpSource *source; /* these two are the thread's, while there is a client */
    gboolean has_had_audio;
    atomic_bool stopping;
    atomic_bool thread_failed;

    GMutex lock; /* guards all that follows */
    QpEngineObserver observer;
    void *observer_data;
    GSource *idle_source; /* to be woken once `idle_reader` has `waking_peak` */
    QpReader *idle_reader;
    double waking_peak;
};

static size_t observe(QpEngine *engine, const QpSource *source, size_t n_metered)
{
    QP_LOCK(&engine->lock);
    if (engine->idle_source &&
        (g_source_is_destroyed(engine->idle_source) ||
         qp_reader_unread_peak(engine->idle_reader) >= engine->waking_peak)) {
        g_source_set_ready_time(engine->idle_source, 0);
        g_clear_pointer(&engine->idle_source, g_source_unref);
    }
    return engine->observer ? engine->observer(engine->observer_data, source, n_metered)
                            : G_MAXSIZE;
}

static void meter_block(QpEngine *engine, const QpBlock *block)
{
    QpSource *source = engine->source;
    qp_taps_write(engine->taps, block, source, !engine->has_had_audio);
    size_t n_due = observe(engine, source, 0);
    if (source->n_dropouts || source->n_invalid)
        qp_bank_note_loss(engine->bank, source->n_dropouts, source->n_invalid);
    source->n_dropouts = source->n_invalid = 0;
    if (source->idle_s >= QP_STALL_S)
        qp_bank_note_stall(engine->bank);
    if (block->n_frames == 0)
        return;
    if (source->after_discontinuity || !engine->has_had_audio)
        qp_bank_join(engine->bank, source->rate_hz);
    engine->has_had_audio = TRUE;
    for (size_t first = 0; first < block->n_frames;) {
        QpBlock part = qp_block_slice(block, first, MIN(n_due, block->n_frames - first));
        qp_bank_process(engine->bank, &part);
        first += part.n_frames;
        n_due = observe(engine, source, part.n_frames);
    }
}

static void *run_meters(void *data)
{
    QpEngine *engine = data;
    g_autoptr(QpBlock) block = qp_block_new(engine->source->n_channels);
    while (!engine->stopping && qp_source_read(engine->source, block, QP_BLOCK_FRAMES, NULL))
        meter_block(engine, block);
    engine->thread_failed = !engine->stopping;
    return NULL;
}

static QpJack *open_as(QpEngine *engine, const char *name)
{
    QpJackOptions options = {name, engine->server_name, engine->status.n_inputs, engine->n_outputs};
    g_clear_error(&engine->failure);
    return qp_jack_open(&options, &engine->failure);
}

/* Others connect to it by name, so two instances must not swap names when their server returns. */
static QpJack *open_client(QpEngine *engine)
{
    QpJack *jack = open_as(engine, engine->last_name ? engine->last_name : engine->client_name);
    if (engine->last_name && !engine->client_name &&
        g_error_matches(engine->failure, QP_ERROR, QP_ERROR_PORT))
        jack = open_as(engine, NULL);
    if (jack) {
        g_free(engine->last_name);
        engine->last_name = g_strdup(qp_jack_name(jack));
    }
    return jack;
}

static void attach(QpEngine *engine)
{
    engine->jack = open_client(engine);
    if (!engine->jack)
        return;
    /* Connections first, so that a signal in mid-flow does not seem to start with an edge. */
    qp_connections_follow(engine->connections, engine->jack);
    engine->assigned_inputs = qp_connections_inputs(engine->connections, TRUE);
    qp_generator_thread_set_client(engine->generator_thread, engine->jack);
    engine->source = qp_source_open_jack_without_timeout(engine->jack);
    engine->stopping = engine->thread_failed = FALSE;
    engine->thread = g_thread_new("meters", run_meters, engine);
    engine->n_xruns_seen = qp_jack_status(engine->jack).n_xruns;
    engine->n_graph_changes_seen = 0;
    engine->status.state = QP_SERVER_RUNNING;
    engine->status.graph_serial++;
}

static void detach(QpEngine *engine)
{
    if (!engine->jack)
        return;
    qp_generator_thread_set_client(engine->generator_thread, NULL);
    gboolean lost = qp_jack_status(engine->jack).lost;
    if (!lost)
        qp_connections_follow(engine->connections, engine->jack);
    qp_connections_detach(engine->connections, lost);
    engine->stopping = TRUE;
    g_thread_join(engine->thread);
    g_clear_pointer(&engine->source, qp_source_free);
    g_clear_pointer(&engine->jack, qp_jack_close);
    engine->has_had_audio = FALSE;
    engine->status.graph_serial++;
}

static void tell_of_no_server(QpEngine *engine)
{
    observe(engine, NULL, 0);
    qp_taps_write(engine->taps, NULL, &(QpSource){.idle_s = INFINITY}, FALSE);
    qp_bank_note_stall(engine->bank);
}

static void update_status(QpEngine *engine)
{
    QpEngineStatus *status = &engine->status;
    QpJackStatus jack = {0};
    if (engine->jack) {
        jack = qp_jack_status(engine->jack);
        status->n_xruns += jack.n_xruns - engine->n_xruns_seen;
        status->graph_serial += jack.n_graph_changes - engine->n_graph_changes_seen;
    }
    engine->n_xruns_seen = jack.n_xruns;
    engine->n_graph_changes_seen = jack.n_graph_changes;
    status->message = engine->failure ? engine->failure->message : NULL;
    status->client_name = engine->jack ? qp_jack_name(engine->jack) : NULL;
    status->stalled = jack.stalled;
    status->rate_hz = jack.rate_hz;
    status->period_frames = jack.period_frames;
    status->connected_inputs = qp_connections_inputs(engine->connections, FALSE);
    engine->assigned_inputs = qp_connections_inputs(engine->connections, TRUE);
}

QpEngine *qp_engine_new(const QpJackOptions *options)
{
    QpEngine *engine = g_new0(QpEngine, 1);
    engine->client_name = g_strdup(options->client_name);
    engine->server_name = g_strdup(options->server_name);
    engine->status.n_inputs = options->n_inputs;
    engine->n_outputs = options->n_outputs;
    engine->connections = qp_connections_new();
    engine->taps = qp_taps_new();
    engine->bank = qp_bank_new(FIRST_RATE_HZ, QP_MAX_CHANNELS);
    engine->generator_thread = qp_generator_thread_new(NULL);
    g_mutex_init(&engine->lock);
    return engine;
}

void qp_engine_free(QpEngine *engine)
{
    if (!engine)
        return;
    detach(engine);
    qp_generator_thread_free(engine->generator_thread);
    g_mutex_clear(&engine->lock);
    g_clear_pointer(&engine->idle_source, g_source_unref);
    qp_taps_free(engine->taps);
    qp_bank_free(engine->bank);
    qp_connections_free(engine->connections);
    g_clear_error(&engine->failure);
    g_free(engine->client_name);
    g_free(engine->last_name);
    g_free(engine->server_name);
    g_free(engine);
}

void qp_engine_poll(QpEngine *engine)
{
    if (engine->jack && (qp_jack_status(engine->jack).lost || engine->thread_failed)) {
        detach(engine);
        tell_of_no_server(engine);
        qp_bank_note_loss(engine->bank, 1, 0);
        engine->status.state = QP_SERVER_LOST;
    }
    if (engine->jack)
        qp_connections_follow(engine->connections, engine->jack);
    else
        attach(engine);
    if (!engine->jack)
        tell_of_no_server(engine);
    update_status(engine);
}

QpEngineStatus qp_engine_status(QpEngine *engine)
{
    return engine->status;
}

const GError *qp_engine_failure(QpEngine *engine)
{
    return engine->failure;
}

void qp_engine_set_server(QpEngine *engine, const char *server_name)
{
    detach(engine);
    tell_of_no_server(engine);
    qp_bank_clear(engine->bank);
    char *copy = g_strdup(server_name);
    g_free(engine->server_name);
    engine->server_name = copy;
    g_clear_pointer(&engine->last_name, g_free);
    engine->status.state = QP_SERVER_ABSENT;
    update_status(engine);
}

void qp_engine_set_n_inputs(QpEngine *engine, unsigned n_inputs)
{
    if (n_inputs == engine->status.n_inputs)
        return;
    engine->status.n_inputs = n_inputs;
    if (!engine->jack)
        return;
    g_autoptr(GPtrArray) destinations = qp_connections_note_outputs(engine->jack);
    detach(engine);
    qp_bank_note_pause(engine->bank);
    engine->status.state = QP_SERVER_LOST;
    qp_engine_poll(engine);
    if (engine->jack)
        qp_connections_remake_outputs(engine->jack, destinations);
}

QpGeneratorThread *qp_engine_generator_thread(QpEngine *engine)
{
    return engine->generator_thread;
}

QpJack *qp_engine_jack(QpEngine *engine)
{
    return engine->jack;
}

QpBank *qp_engine_bank(QpEngine *engine)
{
    return engine->bank;
}

guint64 qp_engine_assigned_inputs(QpEngine *engine)
{
    return engine->assigned_inputs;
}

QpTaps *qp_engine_taps(QpEngine *engine)
{
    return engine->taps;
}

GStrv qp_engine_connections(QpEngine *engine)
{
    return qp_connections_list(engine->connections);
}

void qp_engine_set_connections(QpEngine *engine, const char *const *connections)
{
    qp_connections_replace(engine->connections, engine->jack, connections);
    if (engine->jack)
        qp_connections_follow(engine->connections, engine->jack);
}

GStrv qp_engine_sources(QpEngine *engine, unsigned channel)
{
    return qp_connections_sources(engine->connections, channel);
}

gboolean qp_engine_set_sources(QpEngine *engine, unsigned first, unsigned n_inputs,
                               const char *const *ports, GError **error)
{
    QpJack *jack = engine->jack;
    unsigned n_to_make = jack && ports ? n_inputs : 0;
    for (unsigned i = 0; i < n_to_make; i++)
        if (!qp_ports_check(jack, QP_INPUT, ports[i], error))
            return FALSE;
    if (jack)
        qp_connections_follow(engine->connections, jack);
    qp_connections_assign(engine->connections, jack, first, n_inputs, ports);
    gboolean made = TRUE;
    for (unsigned i = 0; made && i < n_to_make; i++)
        made = qp_ports_connect(jack, QP_INPUT, first + i, ports[i], error);
    if (n_to_make > 0)
        qp_jack_settle(jack);
    return made;
}

void qp_engine_observe(QpEngine *engine, QpEngineObserver observer, void *data)
{
    QP_LOCK(&engine->lock);
    engine->observer = observer;
    engine->observer_data = data;
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

GSource *qp_waking_source_new(void)
{
    static GSourceFuncs functions = {.dispatch = dispatch};
    return g_source_new(&functions, sizeof(GSource));
}

GSource *qp_engine_sound_source_new(QpEngine *engine, QpReader *reader, double peak,
                                    unsigned most_ms)
{
    GSource *source = qp_waking_source_new();
    g_source_set_ready_time(source, g_get_monotonic_time() + most_ms * G_TIME_SPAN_MILLISECOND);
    QP_LOCK(&engine->lock);
    g_clear_pointer(&engine->idle_source, g_source_unref);
    engine->idle_source = g_source_ref(source);
    engine->idle_reader = reader;
    engine->waking_peak = peak;
    return source;
}
