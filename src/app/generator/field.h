/* An entry for one of the generator's numbers. */
#pragma once

#include <gtk/gtk.h>

#include "model/generator.h"

/** `name` is as for qp_signal_number_find(). It shows only while the signal takes that number. */
GtkWidget *qp_generator_field_new(QpGenerator *generator, const char *name, gboolean is_labelled);
