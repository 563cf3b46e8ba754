/* Lets a command end in good order on SIGINT, SIGTERM or SIGHUP. Another, 1 s later, kills it. */
#pragma once

#include <glib.h>

void qp_interrupt_catch(void);
gboolean qp_interrupted(void);

/** Fails with QP_ERROR_CANCELLED after a signal: for work that is worth nothing unfinished. */
gboolean qp_interrupt_check(GError **error);
