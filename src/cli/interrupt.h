/*
 * Lets a command end in good order on SIGINT, SIGTERM or SIGHUP. Another kills it: at once if it
 * comes a second or more later, and otherwise after 30 s.
 */
#pragma once

#include <glib.h>

void qp_interrupt_catch(void);
gboolean qp_interrupted(void);

/** Fails with QP_ERROR_CANCELLED after a signal: for work that is worth nothing unfinished. */
gboolean qp_interrupt_check(GError **error);
