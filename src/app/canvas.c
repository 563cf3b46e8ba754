/* A widget drawn in three layers, so that only what changes is drawn again. */
#include "app/canvas.h"

struct _QpCanvas {
    GtkWidget parent;
    const QpPainter *painter;
    gpointer data;
    GskRenderNode *still;
    GskRenderNode *slow;
    QpRect area; /* that the layers were drawn for */
    int scale;
};

G_DEFINE_FINAL_TYPE(QpCanvas, qp_canvas, GTK_TYPE_WIDGET)

graphene_rect_t qp_graphene_rect(QpRect rect)
{
    return GRAPHENE_RECT_INIT((float)rect.x, (float)rect.y, (float)rect.width, (float)rect.height);
}

void qp_snapshot_patch(GtkSnapshot *snapshot, QpPatch patch)
{
    if (patch.rect.width <= 0 || patch.rect.height <= 0)
        return;
    QpColour colour = patch.colour;
    graphene_rect_t bounds = qp_graphene_rect(patch.rect);
    gtk_snapshot_append_color(
        snapshot, &(GdkRGBA){colour.red, colour.green, colour.blue, colour.alpha}, &bounds);
}

cairo_t *qp_snapshot_cairo(GtkSnapshot *snapshot, QpRect bounds)
{
    graphene_rect_t rect = qp_graphene_rect(bounds);
    return gtk_snapshot_append_cairo(snapshot, &rect);
}

/* Kept as pixels, since the software renderer would trace every path again in every frame. */
static GskRenderNode *record(QpCanvas *self, QpRect bounds,
                             void (*draw)(cairo_t *, double, double, gpointer))
{
    graphene_rect_t rect = qp_graphene_rect(bounds);
    graphene_rect_round_extents(&rect, &rect);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)rect.size.width * self->scale,
                                   (int)rect.size.height * self->scale);
    cairo_surface_set_device_scale(image, self->scale, self->scale);
    cairo_t *cr = cairo_create(image);
    cairo_translate(cr, -rect.origin.x, -rect.origin.y);
    draw(cr, self->area.width, self->area.height, self->data);
    cairo_destroy(cr);

    GskRenderNode *node = gsk_cairo_node_new(&rect);
    cr = gsk_cairo_node_get_draw_context(node);
    cairo_set_source_surface(cr, image, rect.origin.x, rect.origin.y);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return node;
}

static void forget_layers(QpCanvas *self)
{
    g_clear_pointer(&self->still, gsk_render_node_unref);
    g_clear_pointer(&self->slow, gsk_render_node_unref);
}

static void record_missing_layers(QpCanvas *self)
{
    const QpPainter *painter = self->painter;
    QpRect area = self->area;
    if (painter->still && !self->still)
        self->still = record(self, area, painter->still);
    if (!painter->slow || self->slow)
        return;
    if (painter->slow_bounds)
        area = painter->slow_bounds(area.width, area.height, self->data);
    self->slow = record(self, area, painter->slow);
}

static void qp_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    QpCanvas *self = QP_CANVAS(widget);
    QpRect area = {0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)};
    if (area.width < 1 || area.height < 1)
        return;
    int scale = gtk_widget_get_scale_factor(widget);
    if (area.width != self->area.width || area.height != self->area.height || scale != self->scale)
        forget_layers(self);
    self->scale = scale;
    self->area = area;
    record_missing_layers(self);
    if (self->still)
        gtk_snapshot_append_node(snapshot, self->still);
    if (self->slow)
        gtk_snapshot_append_node(snapshot, self->slow);
    if (self->painter->live)
        self->painter->live(snapshot, area.width, area.height, self->data);
}

GtkWidget *qp_canvas_new(const QpPainter *painter, gpointer data)
{
    QpCanvas *self = g_object_new(QP_TYPE_CANVAS, "hexpand", TRUE, "vexpand", TRUE, NULL);
    self->painter = painter;
    self->data = data;
    return GTK_WIDGET(self);
}

gpointer qp_canvas_data(GtkWidget *canvas)
{
    return QP_CANVAS(canvas)->data;
}

void qp_canvas_redraw_still(GtkWidget *canvas)
{
    forget_layers(QP_CANVAS(canvas));
    gtk_widget_queue_draw(canvas);
}

void qp_canvas_redraw_slow(GtkWidget *canvas)
{
    g_clear_pointer(&QP_CANVAS(canvas)->slow, gsk_render_node_unref);
    gtk_widget_queue_draw(canvas);
}

static void qp_canvas_finalize(GObject *object)
{
    QpCanvas *self = QP_CANVAS(object);
    forget_layers(self);
    if (self->painter->free_data)
        self->painter->free_data(self->data);
    G_OBJECT_CLASS(qp_canvas_parent_class)->finalize(object);
}

static void qp_canvas_class_init(QpCanvasClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_canvas_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = qp_canvas_snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "canvas");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void qp_canvas_init(QpCanvas *self)
{
}
