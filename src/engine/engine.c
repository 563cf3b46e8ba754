/* The live instrument: a JACK client, the meter thread and its bank. */
#include "engine/engine.h"

#include "audio/jack/source.h"
#include "base/error.h"
#include "engine/connections.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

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

    pthread_t thread;
    QpSource *source; /* the thread's, while there is a client */
    atomic_bool stopping;
    atomic_bool thread_failed;

    pthread_mutex_t lock; /* guards all that follows */
    QpBank *bank;
    unsigned n_probes;
    unsigned n_pairs;
    guint64 n_dropouts;
    guint64 n_invalid;
    gint64 last_audio_us; /* 0 with no client */
    gboolean has_unseen_audio;
    GSource *sleeper; /* to be woken by `waking_peak` */
    double waking_peak;
};

typedef pthread_mutex_t Lock;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lock, pthread_mutex_unlock)

static Lock *take_lock(QpEngine *engine)
{
    pthread_mutex_lock(&engine->lock);
    return &engine->lock;
}

#define LOCK(engine) G_GNUC_UNUSED g_autoptr(Lock) lock = take_lock(engine)

static void tend_sleeper(QpEngine *engine)
{
    if (engine->sleeper && (g_source_is_destroyed(engine->sleeper) ||
                            qp_bank_unseen_peak(engine->bank) >= engine->waking_peak)) {
        g_source_set_ready_time(engine->sleeper, 0);
        g_clear_pointer(&engine->sleeper, g_source_unref);
    }
    qp_jack_doze(engine->jack, engine->sleeper ? engine->waking_peak : 0);
}

static void meter_block(QpEngine *engine, const QpBlock *block)
{
    QpSource *source = engine->source;
    LOCK(engine);
    qp_taps_write(engine->taps, block, source, engine->last_audio_us == 0);
    engine->n_dropouts += source->n_dropouts;
    engine->n_invalid += source->n_invalid;
    if (source->n_dropouts || source->n_invalid)
        qp_loudness_cast_doubt(qp_bank_loudness(engine->bank));
    source->n_dropouts = source->n_invalid = 0;
    if (block->n_frames == 0)
        return;
    if (source->after_discontinuity || engine->last_audio_us == 0)
        qp_bank_join(engine->bank, source->rate_hz);
    qp_bank_process(engine->bank, block);
    engine->last_audio_us = g_get_monotonic_time();
    engine->has_unseen_audio = TRUE;
    tend_sleeper(engine);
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

/* Others wire to it by name, so two instances must not swap names when their server returns. */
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
    /* Wires first, so that a signal in mid-flow does not seem to start with an edge. */
    qp_connections_follow(engine->connections, engine->jack);
    engine->generator_thread = engine->n_outputs > 0 ? qp_generator_thread_new(engine->jack) : NULL;
    engine->source = qp_source_open_jack_without_timeout(engine->jack);
    engine->stopping = engine->thread_failed = FALSE;
    if (pthread_create(&engine->thread, NULL, run_meters, engine) != 0)
        g_error("Cannot start the meter thread");
    engine->n_xruns_seen = qp_jack_status(engine->jack).n_xruns;
    engine->n_graph_changes_seen = 0;
    engine->status.state = QP_SERVER_RUNNING;
    engine->status.graph_serial++;
}

static void detach(QpEngine *engine)
{
    if (!engine->jack)
        return;
    g_clear_pointer(&engine->generator_thread, qp_generator_thread_free);
    gboolean lost = qp_jack_status(engine->jack).lost;
    if (!lost)
        qp_connections_follow(engine->connections, engine->jack);
    qp_connections_detach(engine->connections, lost);
    engine->stopping = TRUE;
    pthread_join(engine->thread, NULL);
    g_clear_pointer(&engine->source, qp_source_free);
    g_clear_pointer(&engine->jack, qp_jack_close);
    engine->last_audio_us = 0;
    engine->status.graph_serial++;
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
    status->connected_inputs = qp_connections_inputs(engine->connections);
    LOCK(engine);
    status->n_dropouts = engine->n_dropouts;
    status->n_invalid = engine->n_invalid;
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
    engine->bank = qp_bank_new(FIRST_RATE_HZ);
    pthread_mutex_init(&engine->lock, NULL);
    return engine;
}

void qp_engine_free(QpEngine *engine)
{
    if (!engine)
        return;
    detach(engine);
    pthread_mutex_destroy(&engine->lock);
    g_clear_pointer(&engine->sleeper, g_source_unref);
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
        engine->n_dropouts++;
        engine->status.n_losses++;
        qp_loudness_cast_doubt(qp_bank_loudness(engine->bank));
        engine->status.state = QP_SERVER_LOST;
    }
    if (engine->jack)
        qp_connections_follow(engine->connections, engine->jack);
    else
        attach(engine);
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
    /* Nothing is heard while the client is reopened, which matters once a programme has begun. */
    QpLoudness *loudness = qp_bank_loudness(engine->bank);
    if (isfinite(qp_loudness_read(loudness).integrated_lufs))
        qp_loudness_cast_doubt(loudness);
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

static gboolean dispatch_sleeper(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

GSource *qp_engine_sound_source_new(QpEngine *engine, double peak, unsigned most_ms)
{
    static GSourceFuncs functions = {.dispatch = dispatch_sleeper};
    GSource *source = g_source_new(&functions, sizeof *source);
    g_source_set_ready_time(source, g_get_monotonic_time() + most_ms * G_TIME_SPAN_MILLISECOND);
    LOCK(engine);
    g_clear_pointer(&engine->sleeper, g_source_unref);
    engine->sleeper = g_source_ref(source);
    engine->waking_peak = peak;
    return source;
}

void qp_engine_set_up(QpEngine *engine, const QpBankSetup *setup)
{
    LOCK(engine);
    qp_bank_set_up(engine->bank, setup);
    engine->n_probes = setup->n_probes;
    engine->n_pairs = setup->n_pairs;
}

static gboolean is_flowing(const QpEngine *engine)
{
    return engine->last_audio_us != 0 && g_get_monotonic_time() - engine->last_audio_us <
                                             QP_JACK_STALL_MS * G_TIME_SPAN_MILLISECOND;
}

/* With no audio the bank stands still, and its last readings must not pass for present ones. */
static void drop_present_readings(const QpEngine *engine, QpSnapshot *snapshot)
{
    for (unsigned i = 0; i < engine->n_probes; i++) {
        snapshot->readings[i].now_dbfs = -INFINITY;
        if (!engine->has_unseen_audio)
            snapshot->readings[i].recent_dbfs = -INFINITY;
    }
    for (unsigned i = 0; i < engine->n_pairs; i++)
        snapshot->correlations[i].now = NAN;
    snapshot->loudness.momentary_lufs = snapshot->loudness.short_term_lufs = NAN;
}

void qp_engine_take_snapshot(QpEngine *engine, QpSnapshot *snapshot)
{
    LOCK(engine);
    qp_bank_take_snapshot(engine->bank, snapshot);
    if (!is_flowing(engine))
        drop_present_readings(engine, snapshot);
    engine->has_unseen_audio = FALSE;
}

void qp_engine_read_scope(QpEngine *engine, unsigned pair, QpScopePoint *points)
{
    LOCK(engine);
    if (is_flowing(engine))
        qp_bank_read_scope(engine->bank, pair, points);
    else
        memset(points, 0, sizeof *points * QP_SCOPE_POINTS);
}

void qp_engine_reset_holds(QpEngine *engine)
{
    LOCK(engine);
    qp_bank_reset_holds(engine->bank);
    engine->n_dropouts = engine->n_invalid = 0;
    engine->status.n_dropouts = engine->status.n_invalid = engine->status.n_xruns = 0;
    if (engine->jack)
        engine->n_xruns_seen = qp_jack_status(engine->jack).n_xruns;
}

void qp_engine_pause_loudness(QpEngine *engine, gboolean paused)
{
    LOCK(engine);
    qp_loudness_set_paused(qp_bank_loudness(engine->bank), paused);
}

void qp_engine_reset_loudness(QpEngine *engine)
{
    LOCK(engine);
    qp_loudness_reset(qp_bank_loudness(engine->bank));
}

size_t qp_engine_loudness_history(QpEngine *engine, QpLoudnessPoint *points, size_t most)
{
    LOCK(engine);
    return qp_loudness_history(qp_bank_loudness(engine->bank), points, most);
}
