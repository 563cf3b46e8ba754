/* The panel that chooses a plan or single methods, and shows what a run would do. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

GtkWidget *qp_bench_plan_new(QpInstrument *instrument);
