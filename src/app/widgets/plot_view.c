/* A plot as a widget, with a cursor and zoom. */
#include "app/widgets/plot_view.h"

#include <math.h>

#include "app/accessibility.h"
#include "app/widgets/canvas.h"
#include "draw/polar.h"

static const char name_key[] = "qp-plot-name";
static const double zoom_step = 1.4;
static const double key_step_px = 4, long_key_step_px = 40;

typedef struct {
    GtkWidget *canvas;
    QpPlot plot; /* with the axes as zoomed */
    QpAxis whole_x;
    QpAxis whole_y;
    QpPlot *copy;     /* owns everything that the plot points to */
    double cursor;    /* across the area from 0 to 1; NAN for none */
    double pointer_y; /* up the area from 0 to 1 */
    double dragged_x;
    double dragged_y;
} View;

static QpRect area_of(const View *view)
{
    return qp_plot_area(&view->plot, gtk_widget_get_width(view->canvas),
                        gtk_widget_get_height(view->canvas));
}

static void draw_frame(cairo_t *cr, double width, double height, gpointer data)
{
    qp_plot_draw_frame(cr, &((View *)data)->plot, width, height);
}

static void draw_data(cairo_t *cr, double width, double height, gpointer data)
{
    qp_plot_draw_data(cr, &((View *)data)->plot, width, height);
}

static QpRect data_bounds(double width, double height, gpointer data)
{
    return qp_plot_area(&((View *)data)->plot, width, height);
}

static void draw_cursor(GtkSnapshot *snapshot, double width, double height, gpointer data)
{
    const View *view = data;
    if (isnan(view->cursor))
        return;
    cairo_t *cr = qp_snapshot_cairo(snapshot, (QpRect){0, 0, width, height});
    qp_plot_draw_cursor(cr, &view->plot, width, height, qp_axis_value(&view->plot.x, view->cursor));
    cairo_destroy(cr);
}

static void free_view(gpointer data)
{
    View *view = data;
    qp_plot_free(view->copy);
    g_free(view);
}

static void set_cursor(View *view, double cursor)
{
    view->cursor = cursor;
    gtk_widget_queue_draw(view->canvas);
}

static void zoom_across(View *view, double factor, double shift)
{
    qp_axis_zoom(&view->plot.x, &view->whole_x, isnan(view->cursor) ? 0.5 : view->cursor, factor,
                 shift);
    qp_canvas_redraw_still(view->canvas);
}

static void zoom_upright(View *view, double factor, double shift)
{
    qp_axis_zoom(&view->plot.y, &view->whole_y, view->pointer_y, factor, shift);
    qp_canvas_redraw_still(view->canvas);
}

static void show_whole(View *view)
{
    view->plot.x = view->whole_x;
    view->plot.y = view->whole_y;
    qp_canvas_redraw_still(view->canvas);
}

static void on_motion(View *view, double x, double y)
{
    QpRect area = area_of(view);
    double across = (x - area.x) / area.width;
    view->pointer_y = CLAMP(1 - (y - area.y) / area.height, 0, 1);
    set_cursor(view, across >= 0 && across <= 1 ? across : NAN);
}

static void on_leave(View *view)
{
    view->pointer_y = 0.5;
    set_cursor(view, NAN);
}

static gboolean on_scroll(GtkEventController *wheel, double dx, double dy, View *view)
{
    if (gtk_event_controller_get_current_event_state(wheel) & GDK_CONTROL_MASK)
        zoom_upright(view, pow(zoom_step, CLAMP(dy, -1, 1)), 0);
    else
        zoom_across(view, pow(zoom_step, CLAMP(dy, -1, 1)), 0.1 * CLAMP(dx, -1, 1));
    return TRUE;
}

static void on_press(View *view, int n_presses)
{
    gtk_widget_grab_focus(view->canvas);
    view->dragged_x = view->dragged_y = 0;
    if (n_presses == 2)
        show_whole(view);
}

static void on_drag(View *view, double x, double y)
{
    QpRect area = area_of(view);
    zoom_across(view, 1, (view->dragged_x - x) / area.width);
    zoom_upright(view, 1, (y - view->dragged_y) / area.height);
    view->dragged_x = x;
    view->dragged_y = y;
}

/* At either edge, the cursor pushes the plot along. */
static void step_cursor(View *view, double pixels)
{
    double cursor = isnan(view->cursor) ? 0.5 : view->cursor + pixels / area_of(view).width;
    set_cursor(view, CLAMP(cursor, 0, 1));
    if (cursor != view->cursor)
        zoom_across(view, 1, cursor - view->cursor);
    g_autofree char *text = qp_plot_read_out(&view->plot, gtk_widget_get_width(view->canvas),
                                             gtk_widget_get_height(view->canvas),
                                             qp_axis_value(&view->plot.x, view->cursor));
    gtk_accessible_update_property(GTK_ACCESSIBLE(view->canvas),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
}

static gboolean zoom_by_key(View *view, guint key)
{
    static const struct {
        guint keys[3];
        void (*zoom)(View *, double, double);
        int steps;
        double shift;
    } moves[] = {
        {{GDK_KEY_plus, GDK_KEY_equal, GDK_KEY_KP_Add}, zoom_across, -1, 0},
        {{GDK_KEY_minus, GDK_KEY_KP_Subtract}, zoom_across, 1, 0},
        {{GDK_KEY_Page_Up}, zoom_upright, -1, 0},
        {{GDK_KEY_Page_Down}, zoom_upright, 1, 0},
        {{GDK_KEY_Up}, zoom_upright, 0, 0.1},
        {{GDK_KEY_Down}, zoom_upright, 0, -0.1},
    };
    for (size_t i = 0; key && i < G_N_ELEMENTS(moves); i++) {
        if (key == moves[i].keys[0] || key == moves[i].keys[1] || key == moves[i].keys[2]) {
            moves[i].zoom(view, pow(zoom_step, moves[i].steps), moves[i].shift);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean on_key(View *view, guint key, guint code, GdkModifierType state)
{
    double step_px = state & GDK_SHIFT_MASK ? long_key_step_px : key_step_px;
    if (state & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    if (key == GDK_KEY_Left || key == GDK_KEY_Right)
        step_cursor(view, key == GDK_KEY_Left ? -step_px : step_px);
    else if (key == GDK_KEY_0 || key == GDK_KEY_Escape)
        show_whole(view);
    else
        return zoom_by_key(view, key);
    return TRUE;
}

static gpointer add_controller(View *view, gpointer controller, const char *signal,
                               GCallback callback)
{
    g_signal_connect_swapped(controller, signal, callback, view);
    gtk_widget_add_controller(view->canvas, controller);
    return controller;
}

static View *new_view(const QpPainter *painter, const char *name)
{
    View *view = g_new(View, 1);
    const QpAxis empty = {.max = 1};
    *view = (View){.plot = {.x = empty, .y = empty},
                   .whole_x = empty,
                   .whole_y = empty,
                   .cursor = NAN,
                   .pointer_y = 0.5};
    view->canvas = qp_canvas_new(painter, view);
    g_object_set_data_full(G_OBJECT(view->canvas), name_key, g_strdup(name), g_free);
    qp_set_accessible_name(view->canvas, name);
    return view;
}

static void draw_polar(cairo_t *cr, double width, double height, gpointer data)
{
    const QpPlot *plot = &((View *)data)->plot;
    const char *caption = plot->caption ? plot->caption : "";
    g_autofree char *note = g_strndup(caption, strcspn(caption, "\n"));
    qp_polar_draw(cr, plot, note, width, height);
}

GtkWidget *qp_polar_view_new(const char *name)
{
    static const QpPainter painter = {.slow = draw_polar, .free_data = free_view};
    return new_view(&painter, name)->canvas;
}

GtkWidget *qp_plot_view_new(const char *name)
{
    static const QpPainter painter = {draw_frame, draw_data, data_bounds, draw_cursor, free_view};
    View *view = new_view(&painter, name);
    gtk_widget_set_focusable(view->canvas, TRUE);
    gpointer motion =
        add_controller(view, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion));
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), view);
    add_controller(view, gtk_event_controller_focus_new(), "leave", G_CALLBACK(on_leave));
    add_controller(view, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
    add_controller(view, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_press));
    add_controller(view, gtk_gesture_drag_new(), "drag-update", G_CALLBACK(on_drag));
    GtkEventController *wheel =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    g_signal_connect(wheel, "scroll", G_CALLBACK(on_scroll), view);
    gtk_widget_add_controller(view->canvas, wheel);
    return view->canvas;
}

/* Takes a new whole axis, and returns whether it looks like the old one. */
static bool renew_axis(QpAxis *shown, QpAxis *whole, QpAxis next)
{
    bool same = next.min == whole->min && next.max == whole->max &&
                next.logarithmic == whole->logarithmic &&
                g_strcmp0(next.title, whole->title) == 0 && g_strcmp0(next.unit, whole->unit) == 0;
    *whole = next;
    if (same) {
        next.min = shown->min;
        next.max = shown->max;
    }
    *shown = next;
    return same;
}

static bool same_legend(const QpPlot *a, const QpPlot *b)
{
    bool same = a->n_traces == b->n_traces && a->font_size == b->font_size && a->theme == b->theme;
    for (size_t i = 0; same && i < a->n_traces; i++) {
        const QpTrace *one = &a->traces[i];
        const QpTrace *other = &b->traces[i];
        same = g_strcmp0(one->name, other->name) == 0 && one->style == other->style &&
               one->colour.red == other->colour.red && one->colour.green == other->colour.green &&
               one->colour.blue == other->colour.blue;
    }
    return same;
}

void qp_plot_view_set(GtkWidget *widget, const QpPlot *plot)
{
    View *view = qp_canvas_data(widget);
    QpPlot *old_copy = view->copy;
    view->copy = qp_plot_copy(plot);
    QpPlot old = view->plot;
    QpPlot next = *view->copy;
    bool same_x = renew_axis(&old.x, &view->whole_x, next.x);
    bool same_y = renew_axis(&old.y, &view->whole_y, next.y);
    next.x = old.x;
    next.y = old.y;
    view->plot = next;
    if (same_x && same_y && same_legend(&old, &next))
        qp_canvas_redraw_slow(widget);
    else
        qp_canvas_redraw_still(widget);
    qp_plot_free(old_copy);
}

const QpPlot *qp_plot_view_get(GtkWidget *widget)
{
    return &((View *)qp_canvas_data(widget))->plot;
}

const char *qp_plot_view_name(GtkWidget *widget)
{
    return g_object_get_data(G_OBJECT(widget), name_key);
}
