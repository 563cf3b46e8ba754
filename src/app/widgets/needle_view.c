/* A moving-coil meter as a widget, with one or two needles. */
#include "app/widgets/needle_view.h"

#include <math.h>

#include "app/widgets/canvas.h"

/* A needle moves in steps far finer than a pixel, so that a steady tone draws nothing. */
static const double n_steps = 4000;
/* Needles that are nearer than this share of the scale may touch. */
static const double overlap = 0.02;

typedef struct {
    double position;
    double held_position; /* 0 for no hold */
    QpColour colour;
    char *name;
    char *value;
    char *detail;
} Needle;

typedef struct {
    const QpScale *scale;
    char *legend;
    unsigned n_needles;
    Needle needles[QP_MAX_NEEDLES];
} Meter;

static void draw_face(cairo_t *cr, double width, double height, gpointer data)
{
    const Meter *meter = data;
    QpDial dial = qp_dial_fit(width, height);
    qp_draw_needle_face(cr, &dial, &(QpNeedleFace){meter->scale, meter->legend});
}

static QpRect caption_bounds(double width, double height, gpointer data)
{
    return qp_dial_fit(width, height).captions;
}

static void draw_captions(cairo_t *cr, double width, double height, gpointer data)
{
    const Meter *meter = data;
    QpDial dial = qp_dial_fit(width, height);
    QpCaption captions[QP_MAX_NEEDLES];
    for (unsigned i = 0; i < meter->n_needles; i++) {
        const Needle *needle = &meter->needles[i];
        /* Black ink would not show on the panel. */
        bool dark = needle->colour.red + needle->colour.green < 0.5F;
        captions[i] = (QpCaption){needle->name, needle->value, needle->detail,
                                  dark ? qp_theme.ink : needle->colour};
    }
    qp_draw_captions(cr, &dial, captions, meter->n_needles);
}

static QpRect moving_bounds(const QpDial *dial, const Meter *meter)
{
    QpRect bounds = qp_needle_bounds(dial, meter->needles[0].position);
    for (unsigned i = 0; i < meter->n_needles; i++) {
        const Needle *needle = &meter->needles[i];
        bounds = qp_rect_union(bounds, qp_needle_bounds(dial, needle->position));
        if (needle->held_position != 0)
            bounds = qp_rect_union(bounds, qp_needle_hold_bounds(dial, needle->held_position, i));
    }
    return bounds;
}

static void draw_needles(GtkSnapshot *snapshot, double width, double height, gpointer data)
{
    const Meter *meter = data;
    QpDial dial = qp_dial_fit(width, height);
    cairo_t *cr = qp_snapshot_cairo(snapshot, moving_bounds(&dial, meter));
    for (unsigned i = meter->n_needles; i-- > 0;) {
        const Needle *needle = &meter->needles[i];
        qp_draw_needle(cr, &dial, needle->position, needle->colour);
        if (needle->held_position != 0)
            qp_draw_needle_hold(cr, &dial, needle->held_position, i, needle->colour);
    }
    /* Where the needles coincide, the one behind shows at the tip. */
    const Needle *behind = &meter->needles[1];
    if (meter->n_needles == 2 && fabs(behind->position - meter->needles[0].position) <= overlap)
        qp_draw_needle_tip(cr, &dial, behind->position, behind->colour);
    cairo_destroy(cr);
}

static void free_meter(gpointer data)
{
    Meter *meter = data;
    for (unsigned i = 0; i < meter->n_needles; i++) {
        g_free(meter->needles[i].name);
        g_free(meter->needles[i].value);
        g_free(meter->needles[i].detail);
    }
    g_free(meter->legend);
    g_free(meter);
}

static const QpPainter painter = {draw_face, draw_captions, caption_bounds, draw_needles,
                                  free_meter};

GtkWidget *qp_needle_view_new(const QpNeedleFace *face, unsigned n_needles, gboolean is_matrixed)
{
    Meter *meter = g_new0(Meter, 1);
    meter->scale = face->scale;
    meter->legend = g_strdup(face->legend);
    meter->n_needles = CLAMP(n_needles, 1, QP_MAX_NEEDLES);
    gboolean is_buff = qp_face_is_buff(face->scale);
    QpColour first = is_matrixed || n_needles < 2 ? qp_mid_colour : qp_left_colour;
    QpColour second = is_matrixed ? qp_side_colour : qp_right_colour;
    meter->needles[0].colour = is_buff ? qp_buff_ink : first;
    meter->needles[1].colour = is_buff ? qp_left_colour : second;
    return qp_canvas_new(&painter, meter);
}

static double position_of(const Meter *meter, double reading)
{
    return round(qp_scale_position(meter->scale, reading) * n_steps) / n_steps;
}

gboolean qp_needle_view_set_reading(GtkWidget *view, unsigned needle, double reading, double held)
{
    Meter *meter = qp_canvas_data(view);
    g_return_val_if_fail(needle < meter->n_needles, FALSE);
    Needle *shown = &meter->needles[needle];
    double position = position_of(meter, reading);
    double held_position = position_of(meter, held);
    if (position == shown->position && held_position == shown->held_position)
        return FALSE;
    shown->position = position;
    shown->held_position = held_position;
    gtk_widget_queue_draw(view);
    return TRUE;
}

static gboolean set_text(char **shown, const char *text)
{
    if (g_strcmp0(*shown, text) == 0)
        return FALSE;
    g_free(*shown);
    *shown = g_strdup(text);
    return TRUE;
}

static void describe(GtkWidget *view, const Meter *meter)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < meter->n_needles; i++) {
        const Needle *needle = &meter->needles[i];
        if (needle->name && needle->value)
            g_string_append_printf(text, "%s%s: %s %s", text->len ? "; " : "", needle->name,
                                   needle->value, needle->detail ? needle->detail : "");
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   text->str, -1);
}

void qp_needle_view_set_caption(GtkWidget *view, unsigned needle, const char *name,
                                const char *value, const char *detail)
{
    Meter *meter = qp_canvas_data(view);
    g_return_if_fail(needle < meter->n_needles);
    gboolean is_new = set_text(&meter->needles[needle].name, name);
    is_new |= set_text(&meter->needles[needle].value, value);
    is_new |= set_text(&meter->needles[needle].detail, detail);
    if (!is_new)
        return;
    qp_canvas_redraw_slow(view);
    describe(view, meter);
}
