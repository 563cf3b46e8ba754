/* The Meters page: the bridge, its controls and its actions. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

/**
 * Adds these actions, with their keys, to the default application: reset-holds, layout (a preset's
 * id, or "own"), edit-layout, loudness-pause and loudness-reset.
 */
GtkWidget *qp_meters_page_new(QpInstrument *instrument);
