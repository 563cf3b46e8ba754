/* Chooses what feeds the inputs in the demo: the programme, or the generator through equipment. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

/** Adds the application's actions "demo-through" and "demo-send". */
GtkWidget *qp_demo_chooser_new(QpInstrument *instrument);
