/* The engine as the window sees it: polled, with its settings and the demo. Main thread only. */
#pragma once

#include <gio/gio.h>

#include "demo/demo.h"
#include "engine/engine.h"
#include "meter/alignment.h"
#include "model/generator.h"
#include "model/peaks.h"

/**
 * Signals:
 *   "changed" ()           the status, the silence, the alignment or the demo has changed
 *   "failed" (char *text)  ports that were asked for could not be wired, or calibrations read
 *   "demo-changed" ()      the demo has other equipment, or is sent another signal
 */
#define QP_TYPE_INSTRUMENT (qp_instrument_get_type())
G_DECLARE_FINAL_TYPE(QpInstrument, qp_instrument, QP, INSTRUMENT, GObject)

/** Either name may be NULL. The first poll looks for the server. */
QpInstrument *qp_instrument_new(GSettings *settings, const char *client_name,
                                const char *server_name);

/** Saves the wires, leaves the server and ends the demo, whoever still holds a reference. */
void qp_instrument_close(QpInstrument *self);

/** All are borrowed, and last as long as the instrument. */
QpEngine *qp_instrument_engine(QpInstrument *self);
QpGenerator *qp_instrument_generator(QpInstrument *self);
GSettings *qp_instrument_settings(QpInstrument *self);

/** Runs by itself a few times a second. Call it to show the result of an action at once. */
void qp_instrument_poll(QpInstrument *self);

QpEngineStatus qp_instrument_status(QpInstrument *self);

/** The client's name if one was asked for, or else NULL. */
const char *qp_instrument_name(QpInstrument *self);

/** The server that is in use, which may be the demo's; NULL for the default one. */
const char *qp_instrument_server_name(QpInstrument *self);

double qp_instrument_alignment_dbfs(QpInstrument *self);

/** NULL if the user has chosen a level instead. */
const QpAlignmentPreset *qp_instrument_alignment_preset(QpInstrument *self);

/** `text` is a preset's id, or a level in dBFS. */
gboolean qp_instrument_set_alignment(QpInstrument *self, const char *text, GError **error);

/** The client has this many inputs, or as many as qp_instrument_connect() needs if that is more. */
void qp_instrument_set_n_inputs(QpInstrument *self, unsigned n_inputs);

/** What the call above last asked for. */
unsigned qp_instrument_n_metered_inputs(QpInstrument *self);

/** The user's number of inputs, which is saved. The client never has fewer than are metered. */
void qp_instrument_choose_n_inputs(QpInstrument *self, unsigned n_inputs);

/**
 * Replaces all wires by input i from ports[i], as soon as there is a server. If one is wrong,
 * nothing is wired, and the saved wires are kept until another is made.
 */
void qp_instrument_connect(QpInstrument *self, const char *const *ports);

/**
 * The readings, with the highest since the last call. Valid until the next call. It has one
 * caller, once a frame; nothing else may take snapshots from the engine.
 */
const QpSnapshot *qp_instrument_take_snapshot(QpInstrument *self);

/** An input's largest magnitude between the last two polls: 1 is full scale, 0 is silence. */
double qp_instrument_input_peak(QpInstrument *self, unsigned channel);

/** Of all the inputs, with no signal; and of some of them. */
gboolean qp_instrument_is_silent(QpInstrument *self);
gboolean qp_instrument_are_silent(QpInstrument *self, QpChannelRange inputs, QpSilence kind);

/** Moves to the demo's server or back. The user's wires are kept for the return. */
gboolean qp_instrument_set_demo(QpInstrument *self, gboolean on, GError **error);
gboolean qp_instrument_is_demo(QpInstrument *self);

/** NULL outside the demo. */
QpDemo *qp_instrument_demo(QpInstrument *self);

/** In the demo only: replaces the inputs' wires at once by input i from ports[i]. */
void qp_instrument_connect_demo(QpInstrument *self, const char *const *ports);
