/* The Noise & Flutter page: two views, and the switch between them. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

GtkWidget *qp_noise_and_flutter_page_new(QpInstrument *instrument);
