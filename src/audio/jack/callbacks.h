/* Records what the server tells a client. The client's owner acts on it. */
#pragma once

#include "audio/jack/client.h"

/** Sets every callback, the process callback too. Call it before the client is activated. */
void qp_notices_listen(QpJack *jack);

/** Marks one client as lost, and wakes its reader and writer. */
void qp_notices_mark_lost(QpJack *jack);

/** Whether any client has heard the server stop, since qp_notices_forget_server(). */
gboolean qp_notices_server_went(void);
void qp_notices_forget_server(void);
