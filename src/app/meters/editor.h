/* The side panel in which the user composes the bridge. */
#pragma once

#include <gtk/gtk.h>

#include "meter/layout.h"

/**
 * Signals:
 *   "edited" ()    the layout has been changed
 *   "selected" ()  another unit is being edited
 */
#define QP_TYPE_EDITOR (qp_editor_get_type())
G_DECLARE_FINAL_TYPE(QpEditor, qp_editor, QP, EDITOR, GtkBox)

/** Edits the layout in place. Call it again after changing the layout from outside. */
void qp_editor_edit(QpEditor *self, QpLayout *layout, unsigned index);
unsigned qp_editor_index(QpEditor *self);
