/* The parts of the connections panel. The rows of its two lists use its "patch" actions. */
#pragma once

#include <gtk/gtk.h>

#include "model/patchbay.h"

/** Brings a list into step with the patchbay. Rows that stay keep their place and the focus. */
void qp_channel_rows_update(GtkListBox *list, const QpPatchbay *patchbay);
void qp_port_rows_update(GtkListBox *list, const QpPatchbay *patchbay);

/** Shows each connected input's level. */
void qp_channel_rows_show_levels(GtkListBox *list, const QpPatchbay *patchbay);

/** Folds or unfolds a client's row, as of the next update. False of any other row. */
gboolean qp_port_row_fold(GtkListBoxRow *row);

/** Whether a row shows: its port is unfolded, or has every word of a search in its full name. */
gboolean qp_port_row_matches(GtkListBoxRow *row, const QpPatchbay *patchbay, const char *search);

/** Opens over `parent`. `channel` counts from 0. The instrument emits "changed" after a save. */
void qp_calibration_dialog_open(GtkWindow *parent, QpInstrument *instrument, QpDirection direction,
                                unsigned channel);
