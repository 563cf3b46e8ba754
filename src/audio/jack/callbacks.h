/* Records what the server tells a client. The client's owner acts on it. */
#pragma once

#include "audio/jack/client.h"

/** Sets every callback, the process callback too. Call it before the client is activated. */
void qp_callbacks_listen(QpJack *jack);

/** Marks one client as lost, and wakes its reader and writer. */
void qp_callbacks_mark_lost(QpJack *jack);

/** Whether any client has heard the server stop, since qp_callbacks_forget_server(). */
gboolean qp_callbacks_server_went(void);
void qp_callbacks_forget_server(void);
