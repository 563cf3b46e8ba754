/* Small things that every page does to widgets. */
#pragma once

#include <gtk/gtk.h>

/** Leaves a tooltip alone if it is the same, for GTK asks the display where the pointer is. */
void qp_show_tooltip(gpointer widget, const char *text);
