/*
 * The live instrument: a JACK client, the meter thread and its bank. It outlives the server, and
 * keeps its holds and loudness meanwhile. Call everything here from one thread, which may have
 * to wait for the server, but for the last group.
 */
#pragma once

#include "audio/jack/ports.h"
#include "engine/generator_thread.h"
#include "engine/tap.h"
#include "meter/reader.h"

typedef enum {
    QP_SERVER_ABSENT, /* none has answered yet */
    QP_SERVER_RUNNING,
    QP_SERVER_LOST,       /* there was one */
    QP_SERVER_CONNECTING, /* for whoever awaits the first poll of a server */
} QpServerState;

typedef struct {
    QpServerState state;
    const char *message;     /* why there is no server, or NULL; valid until the next poll */
    const char *client_name; /* NULL with no server; valid until the next poll */
    gboolean stalled;        /* it is running, but has given no audio for 1.5 s */
    unsigned rate_hz;
    unsigned period_frames;
    unsigned n_inputs;
    guint64 connected_inputs; /* a bit for each input that has a connection */
    guint64 n_xruns;          /* times that the server was late */
    guint64 graph_serial;     /* changes whenever the ports or their connections may have */
} QpEngineStatus;

typedef struct QpEngine QpEngine;

/** Copies the options. The first poll looks for the server. */
QpEngine *qp_engine_new(const QpJackOptions *options);
void qp_engine_free(QpEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpEngine, qp_engine_free)

/** Call a few times a second: it finds or drops the server, and restores connections. */
void qp_engine_poll(QpEngine *engine);

/** As of the last poll. */
QpEngineStatus qp_engine_status(QpEngine *engine);

/** The error behind the status's message, or NULL; valid until the next poll. */
const GError *qp_engine_failure(QpEngine *engine);

/** Leaves the server at once; the next poll looks for this one. NULL is the default server. */
void qp_engine_set_server(QpEngine *engine, const char *server_name);

/**
 * Reopens the client with this many inputs, if that is a change. Connections are restored, and only
 * here are the outputs' connections among them. The generator stops.
 */
void qp_engine_set_n_inputs(QpEngine *engine, unsigned n_inputs);

/** For audio/jack/ports.h. NULL with no server; valid until the next poll or either call above. */
QpJack *qp_engine_jack(QpEngine *engine);

/**
 * The connections to the inputs, each as "in_1 system:capture_1", for saving. They follow the
 * server, whoever makes or breaks them; one whose peer port has vanished stays, and returns with
 * it. One from one of our own outputs is left out.
 */
GStrv qp_engine_connections(QpEngine *engine);

/** Replaces that list. Connections that it lacks are broken; the others are made when they can be.
 */
void qp_engine_set_connections(QpEngine *engine, const char *const *connections);

/** The peer ports of one input in that list. */
GStrv qp_engine_sources(QpEngine *engine, unsigned channel);

/**
 * Makes ports[i] the only source of input `first` + i; with NULL for `ports`, those inputs have
 * none. Old connections are broken first, so two sources never sum. One wrong name changes nothing.
 */
gboolean qp_engine_set_sources(QpEngine *engine, unsigned first, unsigned n_inputs,
                               const char *const *ports, GError **error);

/* Any thread may call what follows, and never waits for the server. */

/** These outlive the server. On each new client the generator begins silent. */
QpBank *qp_engine_bank(QpEngine *engine);
QpTaps *qp_engine_taps(QpEngine *engine);
QpGeneratorThread *qp_engine_generator_thread(QpEngine *engine);

/** A bit for each input that has a source, connected or awaited, as of the last poll. */
guint64 qp_engine_assigned_inputs(QpEngine *engine);

/**
 * For a reader that must look at an exact frame. The meter thread calls it before each block, even
 * an empty one, and after each part that it meters, with that part's length. The result is the most
 * that may be metered before the next call. The source's dropouts are those since the last call.
 * While there is no server, the source is NULL.
 */
typedef size_t (*QpEngineObserver)(void *data, const QpSource *source, size_t n_metered);

/** There is one at a time, or NULL. Once this returns, the old one is called no more. */
void qp_engine_observe(QpEngine *engine, QpEngineObserver observer, void *data);

/** A source that is ready only when it is told to be, with g_source_set_ready_time(). */
GSource *qp_waking_source_new(void);

/**
 * A source that is ready once the reader has an unread peak as high as `peak`, or else after
 * `most_ms`. Its callback must remove it. Only the newest such source is woken by sound.
 */
GSource *qp_engine_sound_source_new(QpEngine *engine, QpReader *reader, double peak,
                                    unsigned most_ms);
