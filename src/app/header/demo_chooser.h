/* Chooses what feeds the inputs in the demo: the programme, or the generator through equipment. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

#define QP_TYPE_DEMO_CHOOSER (qp_demo_chooser_get_type())
G_DECLARE_FINAL_TYPE(QpDemoChooser, qp_demo_chooser, QP, DEMO_CHOOSER, GtkBox)

/** Adds the application's actions "demo-through" and "demo-send". */
QpDemoChooser *qp_demo_chooser_new(QpInstrument *instrument);
