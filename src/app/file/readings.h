/* The window that measures a sound file and shows its readings. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

/** Opens a window of its own over `parent`. */
void qp_file_readings_open(GtkWindow *parent, QpInstrument *instrument, GFile *file);
