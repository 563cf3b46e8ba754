/* The generator in the window: its strip along the bottom of every page, and its actions. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

/** It adds the action "outputs", and uses those below. The instrument must outlast it. */
GtkWidget *qp_strip_new(QpInstrument *instrument);

/**
 * Makes Escape stop it in every window, puts its question on a high level to the user, and adds its
 * actions to the window's application. The generator must outlast the window.
 */
void qp_generator_add_confirmation(QpGenerator *generator, GtkWindow *window);
