/* The bar under the header: what feeds the meters, or why nothing does. */
#pragma once

#include <gtk/gtk.h>

#include "app/listener.h"

/** Its height never changes, so that a pause in the programme does not move the meters. */
GtkWidget *qp_sight_bar_new(QpInstrument *instrument);

/** The bar then speaks of that listener's inputs or file. With NULL it speaks of all the inputs. */
void qp_sight_bar_set_listener(GtkWidget *bar, QpListener *listener);
