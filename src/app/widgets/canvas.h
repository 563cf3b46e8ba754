/* A widget drawn in three layers, so that only what changes is drawn again. */
#pragma once

#include <gtk/gtk.h>

#include "draw/bars.h"

/** Any member may be NULL. */
typedef struct {
    /* Kept until the size changes or qp_canvas_redraw_still() is called. */
    void (*still)(cairo_t *cr, double width, double height, gpointer data);
    /* Kept until qp_canvas_redraw_slow() is called. It is clipped to `slow_bounds`. */
    void (*slow)(cairo_t *cr, double width, double height, gpointer data);
    QpRect (*slow_bounds)(double width, double height, gpointer data);
    /* On top, after each gtk_widget_queue_draw(). */
    void (*live)(GtkSnapshot *snapshot, double width, double height, gpointer data);
    GDestroyNotify free_data;
} QpPainter;

#define QP_TYPE_CANVAS (qp_canvas_get_type())
G_DECLARE_FINAL_TYPE(QpCanvas, qp_canvas, QP, CANVAS, GtkWidget)

/** The painter must outlast the canvas. The canvas expands, and asks for no size of its own. */
GtkWidget *qp_canvas_new(const QpPainter *painter, gpointer data);
gpointer qp_canvas_data(GtkWidget *canvas);
void qp_canvas_redraw_still(GtkWidget *canvas);
void qp_canvas_redraw_slow(GtkWidget *canvas);

/* For a painter's live layer. The caller destroys the cairo_t. */
void qp_snapshot_patch(GtkSnapshot *snapshot, QpPatch patch);
cairo_t *qp_snapshot_cairo(GtkSnapshot *snapshot, QpRect bounds);
graphene_rect_t qp_graphene_rect(QpRect rect);

/**
 * What `draw` draws within `bounds`, kept as pixels at the widget's scale, since the software
 * renderer would trace its paths in every frame. The caller unrefs the node.
 */
GskRenderNode *qp_pixels_new(GtkWidget *widget, graphene_rect_t bounds,
                             void (*draw)(cairo_t *cr, gpointer data), gpointer data);
