/* A widget drawn in three layers, so that only what changes is drawn again. */
#include "app/widgets/canvas.h"

#include "app/widgets/magnifier.h"

struct _QpCanvas {
    GtkWidget parent;
    const QpPainter *painter;
    gpointer data;
    GskRenderNode *still;
    GskRenderNode *slow;
    QpRect area; /* that the layers were drawn for */
    int scale;
    graphene_rect_t damage; /* see append_damage() */
    gboolean damage_is_red;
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

/* Not a texture: the software renderer converts the whole of one afresh in every frame. */
GskRenderNode *qp_pixels_new(GtkWidget *widget, graphene_rect_t bounds,
                             void (*draw)(cairo_t *cr, gpointer data), gpointer data)
{
    int scale = qp_pixel_scale(widget);
    graphene_rect_round_extents(&bounds, &bounds);
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)bounds.size.width * scale, (int)bounds.size.height * scale);
    cairo_surface_set_device_scale(image, scale, scale);
    cairo_t *cr = cairo_create(image);
    cairo_translate(cr, -bounds.origin.x, -bounds.origin.y);
    draw(cr, data);
    cairo_destroy(cr);

    GskRenderNode *node = gsk_cairo_node_new(&bounds);
    cr = gsk_cairo_node_get_draw_context(node);
    cairo_set_source_surface(cr, image, bounds.origin.x, bounds.origin.y);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return node;
}

static void draw_still(cairo_t *cr, gpointer canvas)
{
    const QpCanvas *self = canvas;
    self->painter->still(cr, self->area.width, self->area.height, self->data);
}

static void draw_slow(cairo_t *cr, gpointer canvas)
{
    const QpCanvas *self = canvas;
    self->painter->slow(cr, self->area.width, self->area.height, self->data);
}

static void forget_layers(QpCanvas *self)
{
    g_clear_pointer(&self->still, gsk_render_node_unref);
    g_clear_pointer(&self->slow, gsk_render_node_unref);
    self->damage = GRAPHENE_RECT_INIT(0, 0, 0, 0);
}

static void record_missing_layers(QpCanvas *self)
{
    const QpPainter *painter = self->painter;
    QpRect area = self->area;
    if (painter->still && !self->still)
        self->still = qp_pixels_new(GTK_WIDGET(self), qp_graphene_rect(area), draw_still, self);
    if (!painter->slow || self->slow)
        return;
    if (painter->slow_bounds)
        area = painter->slow_bounds(area.width, area.height, self->data);
    self->slow = qp_pixels_new(GTK_WIDGET(self), qp_graphene_rect(area), draw_slow, self);
}

/*
 * GTK repaints where two frames' nodes differ, but past 30 rectangles it repaints all that holds
 * them. A transparent patch that differs in every frame makes a canvas's changes one rectangle. It
 * never loses height, since a region is split at each top and bottom edge of its neighbours.
 */
static void append_damage(QpCanvas *self, GtkSnapshot *snapshot, GskRenderNode *live)
{
    graphene_rect_t bounds;
    gsk_render_node_get_bounds(live, &bounds);
    if (self->damage.size.height > 0) {
        self->damage.origin.x = bounds.origin.x;
        self->damage.size.width = bounds.size.width;
        graphene_rect_union(&self->damage, &bounds, &bounds);
    }
    self->damage = bounds;
    self->damage_is_red = !self->damage_is_red;
    gtk_snapshot_append_color(snapshot, &(GdkRGBA){.red = (float)self->damage_is_red}, &bounds);
}

static void append_live_layer(QpCanvas *self, GtkSnapshot *snapshot)
{
    GtkSnapshot *layer = gtk_snapshot_new();
    self->painter->live(layer, self->area.width, self->area.height, self->data);
    g_autoptr(GskRenderNode) live = gtk_snapshot_free_to_node(layer);
    if (!live)
        return;
    append_damage(self, snapshot, live);
    gtk_snapshot_append_node(snapshot, live);
}

static void qp_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    QpCanvas *self = QP_CANVAS(widget);
    QpRect area = {0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)};
    if (area.width < 1 || area.height < 1)
        return;
    int scale = qp_pixel_scale(widget);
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
        append_live_layer(self, snapshot);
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
