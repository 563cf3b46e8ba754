/*
 * The live instrument: a JACK client, the meter thread and its bank. It outlives the server, and
 * keeps its holds and loudness meanwhile. Call everything here from one thread.
 */
#pragma once

#include "audio/jack/ports.h"
#include "engine/generator_thread.h"
#include "engine/tap.h"
#include "meter/bank.h"

typedef enum {
    QP_SERVER_ABSENT, /* none has answered yet */
    QP_SERVER_RUNNING,
    QP_SERVER_LOST, /* there was one */
} QpServerState;

typedef struct {
    QpServerState state;
    const char *message;     /* why there is no server, or NULL; valid until the next poll */
    const char *client_name; /* NULL with no server; valid until the next poll */
    gboolean stalled;        /* it is running, but has given no audio for 1.5 s */
    unsigned rate_hz;
    unsigned period_frames;
    unsigned n_inputs;
    guint64 connected_inputs; /* bit i is set if input i has a wire */
    guint64 n_dropouts;       /* since the holds were reset: audio was lost */
    guint64 n_xruns;          /* since the holds were reset: the server was late */
    guint64 n_invalid;        /* since the holds were reset: samples that were replaced */
    guint64 n_losses;         /* of the server, which may be back by the end of the same poll */
    guint64 graph_serial;     /* changes whenever the lists of ports or wires may have */
} QpEngineStatus;

typedef struct QpEngine QpEngine;

/** Copies the options. The first poll looks for the server. */
QpEngine *qp_engine_new(const QpJackOptions *options);
void qp_engine_free(QpEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpEngine, qp_engine_free)

/** Call a few times a second: it finds or drops the server, and restores wires. */
void qp_engine_poll(QpEngine *engine);

/** As of the last poll. */
QpEngineStatus qp_engine_status(QpEngine *engine);

/** The error behind the status's message, or NULL; valid until the next poll. */
const GError *qp_engine_failure(QpEngine *engine);

/** Leaves the server at once; the next poll looks for this one. NULL is the default server. */
void qp_engine_set_server(QpEngine *engine, const char *server_name);

/**
 * Reopens the client with this many inputs, if that is a change. Wires are restored, and only here
 * are the outputs' wires among them. The player stops.
 */
void qp_engine_set_n_inputs(QpEngine *engine, unsigned n_inputs);

/** For audio/jack/ports.h. NULL with no server; valid until the next poll or either call above. */
QpJack *qp_engine_jack(QpEngine *engine);

/** For engine/analysis_thread.h. They outlive the server. */
QpTaps *qp_engine_taps(QpEngine *engine);

/** As qp_engine_jack(), and NULL with no outputs. Each client gets a new player, which is silent.
 */
QpGeneratorThread *qp_engine_generator_thread(QpEngine *engine);

/**
 * The wires to the inputs, each as "in_1 system:capture_1", for saving. They follow the server,
 * whoever makes or breaks them; a wire whose far port has vanished stays, and returns with it.
 * A wire from one of our own outputs is left out.
 */
GStrv qp_engine_connections(QpEngine *engine);

/** Replaces that list. Wires that it lacks are broken; the others are made when they can be. */
void qp_engine_set_connections(QpEngine *engine, const char *const *connections);

/** The far ports of one input in that list. */
GStrv qp_engine_sources(QpEngine *engine, unsigned channel);

/**
 * Makes ports[i] the only source of input `first` + i; with NULL for `ports`, those inputs have
 * none. Old wires are broken first, so two sources never sum. One wrong name changes nothing.
 */
gboolean qp_engine_set_sources(QpEngine *engine, unsigned first, unsigned n_inputs,
                               const char *const *ports, GError **error);

/**
 * A source that is ready once a metered input has reached `peak` since the last snapshot, or else
 * after `most_ms`. Its callback must remove it. Only the newest such source hears the inputs.
 */
GSource *qp_engine_sound_source_new(QpEngine *engine, double peak, unsigned most_ms);

/* The bank, under the engine's lock: see meter/bank.h and meter/loudness.h. */
void qp_engine_set_up(QpEngine *engine, const QpBankSetup *setup);
void qp_engine_take_snapshot(QpEngine *engine, QpSnapshot *snapshot);
void qp_engine_read_scope(QpEngine *engine, unsigned pair, QpScopePoint *points);
void qp_engine_reset_holds(QpEngine *engine);
void qp_engine_pause_loudness(QpEngine *engine, gboolean paused);
void qp_engine_reset_loudness(QpEngine *engine);
size_t qp_engine_loudness_history(QpEngine *engine, QpLoudnessPoint *points, size_t most);
