/* The panel that chooses the way to the equipment, and the conditions of the run. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

GtkWidget *qp_bench_link_new(QpInstrument *instrument);
