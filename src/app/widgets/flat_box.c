/* A box for controls that seldom change, beside meters that change in every frame. */
#include "app/widgets/flat_box.h"

#include "app/widgets/canvas.h"

struct _QpFlatBox {
    GtkBox parent;
};

G_DEFINE_FINAL_TYPE(QpFlatBox, qp_flat_box, GTK_TYPE_BOX)

static void draw_node(cairo_t *cr, gpointer node)
{
    gsk_render_node_draw(node, cr);
}

/* GTK calls this only when a child has changed. */
static void qp_flat_box_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    GtkWidgetClass *box = GTK_WIDGET_CLASS(qp_flat_box_parent_class);
    if (!GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget)))) {
        box->snapshot(widget, snapshot);
        return;
    }
    GtkSnapshot *layer = gtk_snapshot_new();
    box->snapshot(widget, layer);
    g_autoptr(GskRenderNode) children = gtk_snapshot_free_to_node(layer);
    if (!children)
        return;
    graphene_rect_t bounds;
    gsk_render_node_get_bounds(children, &bounds);
    g_autoptr(GskRenderNode) pixels = qp_pixels_new(widget, bounds, draw_node, children);
    gtk_snapshot_append_node(snapshot, pixels);
}

static void qp_flat_box_class_init(QpFlatBoxClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = qp_flat_box_snapshot;
}

static void qp_flat_box_init(QpFlatBox *self)
{
}
