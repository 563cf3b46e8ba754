/* Asks the user for a sound file. */
#pragma once

#include <gtk/gtk.h>

typedef void (*QpFileChosen)(GtkWindow *parent, GFile *file);

/** `chosen` is not called if the user cancels. */
void qp_file_chooser_ask(GtkWindow *parent, QpFileChosen chosen);
