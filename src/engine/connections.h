/* The wires that the inputs should have, kept in step with a server that comes and goes. */
#pragma once

#include "audio/jack/ports.h"

typedef struct QpWires QpWires;

QpWires *qp_wires_new(void);
void qp_wires_free(QpWires *wires);

/**
 * Each as "in_1 system:capture_1". Left out are a name that is not UTF-8, which cannot be saved,
 * and a wire from our own output, which must not be.
 */
GStrv qp_wires_list(const QpWires *wires);

/** Replaces the list, ignoring malformed lines. `jack` may be NULL; its other wires are broken. */
void qp_wires_replace(QpWires *wires, QpJack *jack, const char *const *lines);

/** The far ports of one input's wires, made or awaited. */
GStrv qp_wires_sources(const QpWires *wires, unsigned channel);

/** As qp_wires_replace(), for a run of inputs: each gets one of `ports`, or none if that is NULL.
 */
void qp_wires_assign(QpWires *wires, QpJack *jack, unsigned first, unsigned n_inputs,
                     const char *const *ports);

/** Notes what has been made or broken on the server, and makes the wires that are awaited. */
void qp_wires_follow(QpWires *wires, QpJack *jack);

/** The client has gone. If the server went too, the wires that broke just before are awaited. */
void qp_wires_detach(QpWires *wires, gboolean server_went);

/** Bit i is set if input i has a wire. */
guint64 qp_wires_inputs(const QpWires *wires);

/**
 * The outputs' wires are never awaited, so that tone cannot reach a port that comes back as
 * something else. These two carry them from a client to its successor, as a GStrv for each output.
 */
GPtrArray *qp_wires_note_outputs(QpJack *jack);
void qp_wires_remake_outputs(QpJack *jack, const GPtrArray *destinations);
