/* The bar under the header: what feeds the meters, or why nothing does. */
#pragma once

#include <gtk/gtk.h>

#include "app/instrument.h"

/** Its height never changes, so that a pause in the programme does not move the meters. */
GtkWidget *qp_sight_bar_new(QpInstrument *instrument);

/** While the page under it shows a file, the bar says that instead. */
void qp_sight_bar_set_over_file(GtkWidget *bar, gboolean is_over_file);
