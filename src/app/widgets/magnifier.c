/* Doubles all that it holds on a 4K screen that the desktop does not scale. */
#include "app/widgets/magnifier.h"

/* Magnifying leaves the child at least this room. Whole factors keep one-pixel lines sharp. */
static const double least_width = 1500, least_height = 850;

struct _QpMagnifier {
    GtkWidget parent;
    int factor;
};

G_DEFINE_FINAL_TYPE(QpMagnifier, qp_magnifier, GTK_TYPE_WIDGET)

int qp_pixel_scale(GtkWidget *widget)
{
    QpMagnifier *self = QP_MAGNIFIER(gtk_widget_get_ancestor(widget, QP_TYPE_MAGNIFIER));
    return gtk_widget_get_scale_factor(widget) * (self ? self->factor : 1);
}

static GtkSizeRequestMode qp_magnifier_get_request_mode(GtkWidget *widget)
{
    return gtk_widget_get_request_mode(gtk_widget_get_first_child(widget));
}

static void qp_magnifier_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                 int *least, int *natural, int *least_baseline,
                                 int *natural_baseline)
{
    gtk_widget_measure(gtk_widget_get_first_child(widget), orientation, for_size, least, natural,
                       NULL, NULL);
}

/* A desktop may scale its text alone, and then there is that much less to do. */
static double text_scale(GtkWidget *widget)
{
    int dpi_1024ths;
    g_object_get(gtk_widget_get_settings(widget), "gtk-xft-dpi", &dpi_1024ths, NULL);
    return MAX(1, dpi_1024ths / (96.0 * 1024));
}

static int factor_for(GtkWidget *child, int width, int height)
{
    int factor = (int)(MIN(width / least_width, height / least_height) / text_scale(child));
    if (factor < 2)
        return 1;
    GtkRequisition least;
    gtk_widget_get_preferred_size(child, &least, NULL);
    return CLAMP(MIN(width / MAX(least.width, 1), height / MAX(least.height, 1)), 1, factor);
}

/* What a widget keeps as pixels is stale even if its size is the same. */
static void redraw_all(GtkWidget *widget)
{
    gtk_widget_queue_draw(widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        redraw_all(child);
}

static void qp_magnifier_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    QpMagnifier *self = QP_MAGNIFIER(widget);
    GtkWidget *child = gtk_widget_get_first_child(widget);
    int factor = factor_for(child, width, height);
    if (factor != self->factor)
        redraw_all(child);
    self->factor = factor;
    gtk_widget_allocate(child, width / factor, height / factor, -1,
                        gsk_transform_scale(NULL, (float)factor, (float)factor));
}

static void qp_magnifier_dispose(GObject *object)
{
    GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(object));
    if (child)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(qp_magnifier_parent_class)->dispose(object);
}

static void qp_magnifier_class_init(QpMagnifierClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = qp_magnifier_dispose;
    widget->get_request_mode = qp_magnifier_get_request_mode;
    widget->measure = qp_magnifier_measure;
    widget->size_allocate = qp_magnifier_size_allocate;
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void qp_magnifier_init(QpMagnifier *self)
{
    self->factor = 1;
}
