/* The Bench's patch: a send and a return for each channel. Choosing a port wires nothing. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

GtkWidget *qp_bench_ports_new(QpInstrument *instrument);
