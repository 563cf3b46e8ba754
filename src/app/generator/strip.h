/* The generator in the window: its strip along the bottom of every page, and its actions. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

#define QP_TYPE_STRIP (qp_strip_get_type())
G_DECLARE_FINAL_TYPE(QpStrip, qp_strip, QP, STRIP, GtkBox)

/** The instrument must outlast it. It uses the actions of qp_generator_add_confirmation(). */
QpStrip *qp_strip_new(QpInstrument *instrument);

/** Opens the outputs' connections panel. */
void qp_strip_show_outputs(QpStrip *self);

/**
 * Makes Escape stop it in every window, puts its question on a high level to the user, and adds its
 * actions to the window's application. The generator must outlast the window.
 */
void qp_generator_add_confirmation(QpGenerator *generator, GtkWindow *window);
