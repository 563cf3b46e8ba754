/* The strip's row of settings that only some signals have. */
#pragma once

#include <gtk/gtk.h>

#include "model/generator.h"

/** It shows only while the signal has such settings. It uses the strip's "strip.steady" action. */
GtkWidget *qp_generator_options_new(QpGenerator *generator);
