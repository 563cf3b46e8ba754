/* The bar under the header: what feeds the meters, or why nothing does. */
#pragma once

#include <gtk/gtk.h>

#include "app/instrument.h"

/** Its height never changes, so that a pause in the programme does not move the meters. */
GtkWidget *qp_sight_bar_new(QpInstrument *instrument);
