/* A box for controls that seldom change, beside meters that change in every frame. */
#pragma once

#include <gtk/gtk.h>

/**
 * GTK's software renderer goes through every node of a window in every frame, damaged or not, and
 * lays out each glyph and rounded corner again. Under it, this box keeps its children as pixels.
 */
#define QP_TYPE_FLAT_BOX (qp_flat_box_get_type())
G_DECLARE_FINAL_TYPE(QpFlatBox, qp_flat_box, QP, FLAT_BOX, GtkBox)
