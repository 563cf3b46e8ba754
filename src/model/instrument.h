/*
 * The engine as the window sees it, with its settings, its calibrations and the demo. Main thread
 * only. Nothing here waits for the server: a change is a request, and what is read is a recent
 * copy.
 */
#pragma once

#include <gio/gio.h>

#include "engine/calibrations.h"
#include "meter/alignment.h"
#include "model/generator.h"
#include "model/server_thread.h"
#include "model/silence.h"

/**
 * Signals:
 *   "changed" ()            the view, the silence, the alignment, a calibration or the demo has
 *   "failed" (char *text)   a request has failed, or calibrations could not be read
 *   "patched" (char *text)  a patchbay's request has ended, with why it failed or NULL
 *   "demo-changed" ()       the demo has other equipment, or is sent another signal
 */
#define QP_TYPE_INSTRUMENT (qp_instrument_get_type())
G_DECLARE_FINAL_TYPE(QpInstrument, qp_instrument, QP, INSTRUMENT, GObject)

/** Either name may be NULL. */
QpInstrument *qp_instrument_new(GSettings *settings, const char *client_name,
                                const char *server_name);

/** Begins to look for the server. Ask first for the inputs, ports or demo that are wanted. */
void qp_instrument_start(QpInstrument *self);

/** Waits for the server, saves the connections and leaves, whoever still holds a reference. */
void qp_instrument_close(QpInstrument *self);

/** All are borrowed. Of the engine, only what any thread may call can be used. */
QpEngine *qp_instrument_engine(QpInstrument *self);
QpGenerator *qp_instrument_generator(QpInstrument *self);
GSettings *qp_instrument_settings(QpInstrument *self);

/** The reader of the meters on the screen, whose holds and loudness the user resets. */
QpReader *qp_instrument_reader(QpInstrument *self);
void qp_instrument_reset_holds(QpInstrument *self);

/** Its `done` is given the instrument. */
void qp_instrument_request(QpInstrument *self, QpRequest request);

/** Whether a request is still to be carried out. "changed" follows the last. */
gboolean qp_instrument_is_busy(QpInstrument *self);

/** Both are valid until the next "changed". The status counts xruns since the holds were reset. */
const QpServerView *qp_instrument_view(QpInstrument *self);
QpEngineStatus qp_instrument_status(QpInstrument *self);

/** The ports to which a channel, from 0, is connected; none with no server. Valid as long. */
const char *const *qp_instrument_peers(QpInstrument *self, QpDirection direction, unsigned channel);

/**
 * Why a port could not be connected, or NULL. A name that is new here passes, until it has been
 * checked and "changed" is emitted.
 */
const char *qp_instrument_port_fault(QpInstrument *self, QpDirection direction, const char *port);

/** The client's name if one was asked for, or else NULL. */
const char *qp_instrument_name(QpInstrument *self);

/** The server that is in use, which may be the demo's; NULL for the default one. */
const char *qp_instrument_server_name(QpInstrument *self);

double qp_instrument_alignment_dbfs(QpInstrument *self);

/** NULL if the user has chosen a level instead. */
const QpAlignmentPreset *qp_instrument_alignment_preset(QpInstrument *self);

/** `text` is a preset's id, or a level in dBFS. */
gboolean qp_instrument_set_alignment(QpInstrument *self, const char *text, GError **error);

/** Borrowed, until the demo next starts or ends. The demo has its own, which are not saved. */
QpCalibrations *qp_instrument_calibrations(QpInstrument *self);

/** What the alignment setting implies for a port that has no calibration. */
QpCalibration qp_instrument_assumed_calibration(QpInstrument *self);

/** That of the peer port to which a channel is connected. Ask on "changed", not in each frame. */
QpCalibration qp_instrument_calibration(QpInstrument *self, QpDirection direction,
                                        unsigned channel);

/** The client has as many inputs as are metered, or as the user has chosen if that is more. */
void qp_instrument_set_n_metered_inputs(QpInstrument *self, unsigned n_metered);
unsigned qp_instrument_n_metered_inputs(QpInstrument *self);
void qp_instrument_choose_n_inputs(QpInstrument *self, unsigned n_chosen);

/**
 * Replaces all connections by input i from ports[i], as soon as there is a server. If one is wrong,
 * nothing is connected, and the saved connections are kept until another is made.
 */
void qp_instrument_connect(QpInstrument *self, const char *const *ports);

/** An input's largest magnitude in the last quarter second: 1 is full scale, 0 is silence. */
double qp_instrument_input_peak(QpInstrument *self, unsigned channel);
gboolean qp_instrument_are_silent(QpInstrument *self, QpChannelRange inputs, QpSilence kind);

/**
 * Moves to the demo's server or back, and is QP_SERVER_CONNECTING meanwhile. The user's
 * connections are kept for the return.
 */
void qp_instrument_set_demo(QpInstrument *self, gboolean on);
gboolean qp_instrument_is_demo(QpInstrument *self);
gboolean qp_instrument_is_moving(QpInstrument *self);

/** In the demo only: loops the generator through equipment. NULL is the demo's programme. */
void qp_instrument_set_equipment(QpInstrument *self, const QpEquipmentType *type);
const QpEquipmentType *qp_instrument_equipment(QpInstrument *self);
