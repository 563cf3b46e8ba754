/* The noise meter: a needle, its history, and the figures of ITU-T J.16. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

/** Its first child is its source bar. */
GtkWidget *qp_noise_view_new(QpInstrument *instrument);
