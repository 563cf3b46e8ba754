/* A unit shown as a correlation meter, alone or under a goniometer. */
#include <glib/gi18n.h>
#include <math.h>

#include "app/meters/card.h"
#include "app/widgets/canvas.h"
#include "base/number_format.h"
#include "draw/correlation.h"
#include "draw/goniometer.h"

typedef struct {
    const QpCard *card;
    double correlation;
    char number[16];
    QpPhosphor *phosphor; /* NULL for a correlation meter alone */
    QpRect screen;
    GskRenderNode *trace;
    double exposed_at_s;
} Phase;

static gboolean has_scope(const Phase *phase)
{
    return phase->card->unit->face == QP_FACE_GONIOMETER;
}

static QpRect strip_area(const Phase *phase, double width, double height)
{
    double strip = has_scope(phase) ? floor(CLAMP(height / 11, 30, 60)) : height;
    return (QpRect){0, height - strip, width, strip};
}

static QpRect scope_area(const Phase *phase, double width, double height)
{
    return (QpRect){0, 0, width, strip_area(phase, width, height).y - 4};
}

static void draw_face(cairo_t *cr, double width, double height, gpointer data)
{
    Phase *phase = data;
    qp_draw_correlation_face(cr, strip_area(phase, width, height));
    if (!has_scope(phase))
        return;
    QpRect area = scope_area(phase, width, height);
    qp_draw_goniometer_face(cr, area, phase->card->names[0], phase->card->names[1]);
    g_clear_pointer(&phase->phosphor, qp_phosphor_free);
    g_clear_pointer(&phase->trace, gsk_render_node_unref);
    phase->screen = qp_goniometer_screen(area);
    phase->phosphor = qp_phosphor_new((int)phase->screen.width);
}

static QpRect number_bounds(double width, double height, gpointer data)
{
    return qp_correlation_number_bounds(strip_area(data, width, height));
}

static void draw_number(cairo_t *cr, double width, double height, gpointer data)
{
    const Phase *phase = data;
    qp_draw_correlation_number(cr, strip_area(phase, width, height), phase->number);
}

static void draw_live(GtkSnapshot *snapshot, double width, double height, gpointer data)
{
    const Phase *phase = data;
    qp_snapshot_patch(snapshot,
                      qp_correlation_patch(strip_area(phase, width, height), phase->correlation));
    if (phase->trace)
        gtk_snapshot_append_node(snapshot, phase->trace);
}

static void free_phase(gpointer data)
{
    Phase *phase = data;
    g_clear_pointer(&phase->phosphor, qp_phosphor_free);
    g_clear_pointer(&phase->trace, gsk_render_node_unref);
    g_free(phase);
}

static const QpPainter painter = {draw_face, draw_number, number_bounds, draw_live, free_phase};

static QpShape shape(const QpUnit *unit)
{
    return unit->face == QP_FACE_GONIOMETER ? (QpShape){0.85, 0.70, 1.30}
                                            : (QpShape){0.36, 0.28, 0.50};
}

static GtkWidget *create(QpCard *card)
{
    Phase *phase = g_new(Phase, 1);
    *phase = (Phase){.card = card, .correlation = NAN};
    return qp_canvas_new(&painter, phase);
}

/* Not a texture: the software renderer converts one afresh in every frame. */
static GskRenderNode *photograph(const Phase *phase)
{
    graphene_rect_t bounds = qp_graphene_rect(qp_phosphor_bounds(phase->phosphor, phase->screen));
    GskRenderNode *node = gsk_cairo_node_new(&bounds);
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    qp_draw_phosphor(cr, phase->phosphor, phase->screen);
    cairo_destroy(cr);
    return node;
}

/* One exposure holds QP_SCOPE_POINTS samples, which at 48 kHz outlast two frames. */
static gboolean expose(Phase *phase, const QpFrame *frame)
{
    double elapsed_s = frame->time_s - phase->exposed_at_s;
    if (!phase->phosphor)
        return FALSE;
    phase->exposed_at_s = frame->time_s;
    QpScopePoint points[QP_SCOPE_POINTS];
    qp_reader_read_scope(frame->reader, phase->card->place.pair, points);
    if (!qp_phosphor_expose(phase->phosphor, points, frame->live_inputs ? QP_SCOPE_POINTS : 0,
                            elapsed_s))
        return FALSE;
    g_clear_pointer(&phase->trace, gsk_render_node_unref);
    phase->trace = photograph(phase);
    return TRUE;
}

static void show_number(QpCard *card, Phase *phase)
{
    g_autofree char *number =
        isnan(phase->correlation) ? g_strdup("–") : qp_format_signed(phase->correlation, 2, "");
    g_autofree char *text = g_strdup_printf(_("Correlation %s"), number);
    g_strlcpy(phase->number, number, sizeof phase->number);
    qp_card_describe(card, text);
    if (card->has_changed)
        qp_canvas_redraw_slow(card->face);
}

static gboolean update(QpCard *card, const QpFrame *frame)
{
    if (!frame->slow_due)
        return FALSE;
    Phase *phase = qp_canvas_data(card->face);
    double now = frame->live_inputs ? frame->snapshot->correlations[card->place.pair].now : NAN;
    now = round(now * 200) / 200;
    gboolean moved = isnan(now) ? !isnan(phase->correlation) : now != phase->correlation;
    phase->correlation = now;
    moved |= expose(phase, frame);
    if (moved)
        gtk_widget_queue_draw(card->face);
    if (frame->numbers_due)
        show_number(card, phase);
    return moved;
}

const QpFaceKind qp_goniometer_kind = {shape, create, update};
const QpFaceKind qp_correlation_kind = {shape, create, update};
