/* The wires on one side of our client, as the connections panel reads and changes them. */
#pragma once

#include "model/instrument.h"

typedef struct {
    QpInstrument *instrument;
    QpDirection direction;
    unsigned chosen; /* the channel that the list of ports acts on, from 0 */

    /* As of the last qp_patch_read(): */
    GPtrArray *ports; /* QpPortInfo, by client, hardware first; empty with no server */
    unsigned n_channels;
    GStrv peers[QP_MAX_CHANNELS]; /* an input's include those that it waits for */
} QpPatch;

void qp_patch_read(QpPatch *patch);

/** Frees what was read. */
void qp_patch_clear(QpPatch *patch);

/** NULL if the server has no such port now. */
const QpPortInfo *qp_patch_find(const QpPatch *patch, const char *name);
gboolean qp_patch_is_wired(const QpPatch *patch, unsigned channel, const char *name);

/** Wires a port to the chosen channel, or undoes that. An input gives up its other sources. */
gboolean qp_patch_toggle(QpPatch *patch, const char *name, GError **error);

unsigned qp_patch_n_ports(const QpPatch *patch, const char *client);

/** How many channels the call below would wire. */
unsigned qp_patch_client_span(const QpPatch *patch, const char *client);

/** Wires a client's ports in order, from the chosen channel on. Inputs are added to fit. */
gboolean qp_patch_connect_client(QpPatch *patch, const char *client, GError **error);

void qp_patch_disconnect(QpPatch *patch, unsigned first, unsigned n_channels);
