/* What the instrument asks of the server thread. Each names the fields of QpRequest that it reads.
 */
#pragma once

#include "model/server_thread.h"

typedef gboolean QpRequestFunction(QpServer *server, const QpRequest *request, GError **error);

/** From now on the server is looked for. */
QpRequestFunction qp_request_start;

/** The client has `n_channels` inputs. */
QpRequestFunction qp_request_n_inputs;

/** The same, and its connections are `ports`, as qp_engine_set_connections() takes them. */
QpRequestFunction qp_request_connections;

/** The same, with input i from ports[i]. One wrong name changes nothing. */
QpRequestFunction qp_request_ports;

/** Every view from now on tells whether `ports` could be connected in `direction`. */
QpRequestFunction qp_request_checks;

/** Returns once the generator has faded out. */
QpRequestFunction qp_request_silence;

/** The client gets `n_channels` inputs, and the demo's programme or the user's connections back. */
QpRequestFunction qp_request_enter_demo, qp_request_leave_demo;

/** The demo's `equipment` is lined up to `alignment_dbfs`. */
QpRequestFunction qp_request_equipment;

/** The same, and the generator feeds `n_channels` inputs through it; with none, the programme. */
QpRequestFunction qp_request_loop_through;

/** Connects ports[i] to `channel` + i in `direction`. An input gives up its other sources. */
QpRequestFunction qp_request_connect;

/** The same for one port, or the reverse if it is connected already. */
QpRequestFunction qp_request_toggle;

/** Disconnects `n_channels` from `channel` on in `direction`. */
QpRequestFunction qp_request_disconnect;
