/* The window that verifies this build. It touches no port, and sends nothing. */
#pragma once

#include <gtk/gtk.h>

/** Starts at once; a rate of 0 is the default. A window that is open already is shown instead. */
void qp_verify_window_open(GtkWindow *parent, unsigned rate_hz);
