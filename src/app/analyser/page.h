/* The Analyser page: traces of the signal, beside the figures of its tone. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

GtkWidget *qp_analyser_page_new(QpInstrument *instrument);
