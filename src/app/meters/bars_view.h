/* Bar graphs as a widget. */
#pragma once

#include <gtk/gtk.h>

#include "draw/bars.h"

/** What the face points to, and `numbers` if it has any, must last while the view is shown. */
GtkWidget *qp_bars_view_new(const QpBarFace *face, const QpBarNumbers *numbers);

/** Readings on the face's scale; `held` is NAN for no hold. Returns whether anything moved. */
gboolean qp_bars_view_set_reading(GtkWidget *view, unsigned bar, double reading, double held);
