/* A drawing kept as pixels, since the software renderer would trace its paths in every frame. */
#pragma once

#include <gtk/gtk.h>

/** What `draw` draws within `bounds`, at the widget's scale. The caller unrefs the node. */
GskRenderNode *qp_pixels_new(GtkWidget *widget, graphene_rect_t bounds,
                             void (*draw)(cairo_t *cr, gpointer data), gpointer data);
