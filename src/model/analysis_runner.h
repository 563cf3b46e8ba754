/* A page's analysis: what it listens to, and its newest result. Main thread only. */
#pragma once

#include "engine/analysis_thread.h"
#include "model/instrument.h"

typedef struct {
    const QpAnalysis *analysis;
    unsigned most_channels;
    QpSilence silence; /* which leaves it nothing to measure */
} QpListening;

/**
 * Live, it begins again whenever its inputs get another source. Signals:
 *   "changed" ()  the result, the status or the source has
 *   "figures" ()  the same, but slowly enough for words and figures to be read
 *   "source" ()   it is shown or hidden, or listens to something else
 */
#define QP_TYPE_LISTENER (qp_listener_get_type())
G_DECLARE_FINAL_TYPE(QpListener, qp_listener, QP, LISTENER, GObject)

/** It starts live, and waits to be shown. */
QpListener *qp_listener_new(QpInstrument *instrument, QpListening listening,
                            gconstpointer settings);
const QpListening *qp_listener_listening(QpListener *self);

/** Emits "changed", and "figures" at once, for a page whose own controls have changed. */
void qp_listener_announce(QpListener *self);

/** Live work runs only while it is shown. Work on a file goes on, and its result stays. */
void qp_listener_set_shown(QpListener *self, gboolean shown);

/** Live, the analysis is adjusted, and the old result stays till the next. A file is analysed
 * again. */
void qp_listener_set_settings(QpListener *self, gconstpointer settings);

/** Forgets the result, and begins again. */
void qp_listener_restart(QpListener *self);

/** NULL cancels the work on a file, and goes back to the live inputs. */
void qp_listener_set_file(QpListener *self, GFile *file);
GFile *qp_listener_file(QpListener *self);

/** The inputs, or the file's channels: 0 until it is open. */
unsigned qp_listener_n_offered(QpListener *self);

/** Which of those the analysis is given. `most` is exactly how many. */
QpChannelRange qp_listener_range(QpListener *self);
void qp_listener_set_range(QpListener *self, QpChannelRange range);

/** One for each channel of that range. A file's are assumed. */
const QpCalibration *qp_listener_calibrations(QpListener *self);

/** Valid until the next "changed". NULL before the first, after a failure, and with no audio. */
gconstpointer qp_listener_result(QpListener *self);

/** Valid as long. A page shows `error` and `warnings` itself. */
const QpWorkerStatus *qp_listener_status(QpListener *self);
