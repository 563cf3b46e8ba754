/* The inputs of a JACK client as a source. */
#pragma once

#include "audio/jack/client.h"
#include "audio/source.h"

/**
 * Borrows the client, and starts its capture. Lost audio sets QP_WARNING_DROPOUT as it happens.
 * A change of rate sets it too, and shows in `rate_hz` before the first block at the new rate.
 * Reading fails with QP_ERROR_NO_SERVER once the server has gone or hung, and with QP_ERROR_SIGNAL
 * at a change of rate if `needs_one_rate` is set.
 */
QpSource *qp_source_open_jack(QpJack *jack);

/** The same, but where that fails once the server has hung, this waits for it to go on. */
QpSource *qp_source_open_jack_without_timeout(QpJack *jack);
