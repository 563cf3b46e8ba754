/* The generator's actions, its Escape key, and its question before a high level. */
#pragma once

#include <gtk/gtk.h>

#include "model/generator.h"

/**
 * Makes Escape stop it in every window, puts its question before the user, and adds its actions to
 * the window's application. The generator must outlast the window.
 */
void qp_generator_add_confirmation(QpGenerator *generator, GtkWindow *window);
