/* The parts of the generator's strip. The generator must outlast each. */
#pragma once

#include <gtk/gtk.h>

#include "model/generator.h"

/** For a popover: the channels' number, muting, polarity and word length. */
GtkWidget *qp_generator_channels_new(QpGenerator *generator);

/** An entry for a number, named as for qp_signal_number_find(). It shows while the signal takes it.
 */
GtkWidget *qp_generator_field_new(QpGenerator *generator, const char *name, gboolean is_labelled);

/** The row of settings that only some signals have. It uses the strip's "strip.steady" action. */
GtkWidget *qp_generator_options_new(QpGenerator *generator);
