/* The two lists of the connections panel. Their rows use the panel's "patch" actions. */
#pragma once

#include <gtk/gtk.h>

#include "app/connections_patch.h"

/** Brings a list into step with the patch. Rows that stay keep their place and the focus. */
void qp_channel_rows_update(GtkListBox *list, const QpPatch *patch);
void qp_port_rows_update(GtkListBox *list, const QpPatch *patch);

/** Shows each wired input's level. */
void qp_channel_rows_show_levels(GtkListBox *list, const QpPatch *patch);

/** Whether a row of ports holds every word of a search. A client does if any of its ports does. */
gboolean qp_port_row_matches(GtkListBoxRow *row, const QpPatch *patch, const char *search);
