/* What keeps the generator under the user's hand, wherever the focus is. */
#pragma once

#include <gtk/gtk.h>

#include "model/generator.h"

/**
 * Makes Escape stop it in every window, puts its question before the user, and adds its actions to
 * the window's application. The generator must outlast the window.
 */
void qp_generator_add_confirmation(QpGenerator *generator, GtkWindow *window);
