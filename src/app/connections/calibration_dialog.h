/* The guided step that calibrates the port to which one channel is connected. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

/** Opens over `parent`. `channel` counts from 0. The instrument emits "changed" after a save. */
void qp_calibration_dialog_open(GtkWindow *parent, QpInstrument *instrument, QpDirection direction,
                                unsigned channel);
