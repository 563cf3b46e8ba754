/* The header's account of the server. It opens the connections panel. */
#pragma once

#include <adwaita.h>

#include "model/instrument.h"

/** Its child is a GtkMenuButton. */
AdwBin *qp_server_button_new(QpInstrument *instrument);
