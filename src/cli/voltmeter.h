/* Sends a tone while the user reads a voltmeter. */
#pragma once

#include "cli/client.h"

/** Sounds 1 kHz on an open client's outputs until a line of standard input gives the reading. */
gboolean qp_voltmeter_ask(QpClient *client, double level_dbfs, QpLevel *reading, GError **error);
