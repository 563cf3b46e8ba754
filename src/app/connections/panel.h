/* The content of the connections panel: our channels above, the server's ports below. */
#pragma once

#include <gtk/gtk.h>

#include "model/instrument.h"

/** It follows the server while it is shown. It asks for about 440 by 500 pixels, and can shrink. */
GtkWidget *qp_connections_panel_new(QpInstrument *instrument, QpDirection direction);
