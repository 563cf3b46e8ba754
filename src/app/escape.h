/* The key that stops every sound, wherever the focus is. */
#pragma once

#include <gtk/gtk.h>

typedef void (*QpStopFunc)(gpointer data);

/** Calls `stop` on each press of Escape in any window or popover, for as long as `owner` lasts. */
void qp_on_escape(GtkWindow *owner, QpStopFunc stop, gpointer data);
