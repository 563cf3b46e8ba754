/* The connections on one side of our client, as the connections panel reads and changes them. */
#pragma once

#include "model/instrument.h"

typedef struct {
    QpInstrument *instrument;
    QpDirection direction;
    unsigned chosen; /* the channel that the list of ports acts on, from 0 */

    /* As of the last qp_patchbay_read(): */
    GPtrArray *ports; /* QpPortInfo, by client, hardware first; empty with no server */
    GPtrArray *owner; /* of those */
    unsigned n_channels;
    GStrv peers[QP_MAX_CHANNELS]; /* an input's include those that it waits for */
} QpPatchbay;

void qp_patchbay_read(QpPatchbay *patchbay);

/** Frees what was read. */
void qp_patchbay_clear(QpPatchbay *patchbay);

/** NULL if the server has no such port now. */
const QpPortInfo *qp_patchbay_find(const QpPatchbay *patchbay, const char *name);
gboolean qp_patchbay_is_connected(const QpPatchbay *patchbay, unsigned channel, const char *name);

/* Each change is a request, whose outcome comes with the instrument's signal "patched". */

/** Connects a port to the chosen channel, or undoes that. An input gives up its other sources. */
void qp_patchbay_toggle(QpPatchbay *patchbay, const char *name);

unsigned qp_patchbay_n_ports(const QpPatchbay *patchbay, const char *client);

/** How many channels the call below would connect. */
unsigned qp_patchbay_client_span(const QpPatchbay *patchbay, const char *client);

/** Connects a client's ports in order, from the chosen channel on. Inputs are added to fit. */
void qp_patchbay_connect_client(QpPatchbay *patchbay, const char *client);

void qp_patchbay_disconnect(QpPatchbay *patchbay, unsigned first, unsigned n_channels);
