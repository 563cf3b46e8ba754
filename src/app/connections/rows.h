/* The two lists of the connections panel. Their rows use the panel's "patch" actions. */
#pragma once

#include <gtk/gtk.h>

#include "model/patchbay.h"

/** Brings a list into step with the patch. Rows that stay keep their place and the focus. */
void qp_channel_rows_update(GtkListBox *list, const QpPatchbay *patchbay);
void qp_port_rows_update(GtkListBox *list, const QpPatchbay *patchbay);

/** Shows each wired input's level. */
void qp_channel_rows_show_levels(GtkListBox *list, const QpPatchbay *patchbay);

/** Folds or unfolds a client's row, as of the next update. False of any other row. */
gboolean qp_port_row_fold(GtkListBoxRow *row);

/** Whether a row shows: its port is unfolded, or has every word of a search in its full name. */
gboolean qp_port_row_matches(GtkListBoxRow *row, const QpPatchbay *patchbay, const char *search);
