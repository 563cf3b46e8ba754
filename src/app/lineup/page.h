/* The Line-up page: the verdict on a circuit, and the scales to trim it by. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

GtkWidget *qp_lineup_page_new(QpInstrument *instrument);
