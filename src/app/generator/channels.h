/* The generator's channels: their number, muting, polarity and word length. */
#pragma once

#include <gtk/gtk.h>

#include "model/generator.h"

/** The content of a popover. The generator must outlast it. */
GtkWidget *qp_generator_channels_new(QpGenerator *generator);
