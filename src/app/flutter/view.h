/* The wow and flutter view. Its first child is its source bar. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

GtkWidget *qp_flutter_view_new(QpInstrument *instrument);
