/* The needle of Method 2, which chooses its own range. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *qp_flutter_dial_new(void);

/** The range follows `highest_percent`. With either NAN, the needle rests. */
void qp_flutter_dial_show(GtkWidget *widget, double percent, double highest_percent);
