/*
 * The generator thread: it keeps a client's playback ring about 150 ms ahead. It starts silent,
 * and ramps on, off and between signals without a click. One thread gives it clients, and
 * one, which may be another, controls it. The second never waits for the server.
 */
#pragma once

#include "audio/jack/client.h"
#include "signal/signal.h"

typedef struct {
    unsigned rate_hz;    /* 0 with no client */
    gboolean sounding;   /* from the start until the last of the fade has left the ports */
    guint64 n_frames;    /* made since the start */
    guint64 n_underruns; /* since it last started from silence */
    const char *failure; /* why it stopped unasked, or NULL; valid until the next start */
} QpGeneratorThreadStatus;

typedef struct QpGeneratorThread QpGeneratorThread;

/** Borrows the client until it is given another, which may be NULL. It fades out on the old one. */
QpGeneratorThread *qp_generator_thread_new(QpJack *jack);
void qp_generator_thread_set_client(QpGeneratorThread *self, QpJack *jack);

/** Fades out first, and waits for that unless the server has gone. */
void qp_generator_thread_free(QpGeneratorThread *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpGeneratorThread, qp_generator_thread_free)

/** From the next start or change on, only the first outputs carry the signal. */
void qp_generator_thread_set_n_channels(QpGeneratorThread *self, unsigned n_channels);

/**
 * Fades to this signal on every output, and out again after `duration_s` (0 for no end), counted
 * in frames. The signal follows a change of rate. On failure, what was sounding carries on.
 */
gboolean qp_generator_thread_start(QpGeneratorThread *self, const QpSignalSettings *settings,
                                   double duration_s, GError **error);

/**
 * Changes what is sounding, and does nothing while it is off. A new level, muting or
 * polarity glides with no break; anything else is started afresh, with no end.
 */
gboolean qp_generator_thread_change(QpGeneratorThread *self, const QpSignalSettings *settings,
                                    GError **error);

/** Begins the fade, and returns at once. */
void qp_generator_thread_stop(QpGeneratorThread *self);

/** Fades out, and waits for that unless the server has gone or stalled. The clients' thread. */
void qp_generator_thread_silence(QpGeneratorThread *self);

QpGeneratorThreadStatus qp_generator_thread_status(QpGeneratorThread *self);
