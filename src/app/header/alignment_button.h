/* The header's button for the one alignment setting. */
#pragma once

#include <adwaita.h>

#include "model/instrument.h"

/** Its child is a GtkMenuButton. The instrument must outlast it. */
AdwBin *qp_alignment_button_new(QpInstrument *instrument);
