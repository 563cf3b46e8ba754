/* Bar graphs as a widget, and a unit shown as them. */
#include <math.h>

#include "app/meters/card.h"
#include "app/widgets/canvas.h"

typedef struct {
    QpBarFace face;
    QpBarLayout layout;
    const QpBarNumbers *numbers;
    double readings[QP_MAX_CHANNELS];
    double holds[QP_MAX_CHANNELS];
} Bars;

static void draw_face(cairo_t *cr, double width, double height, gpointer data)
{
    Bars *bars = data;
    bars->layout = qp_bars_fit(&bars->face, width, height);
    qp_draw_bar_face(cr, &bars->face, &bars->layout);
}

static QpRect number_bounds(double width, double height, gpointer data)
{
    return ((Bars *)data)->layout.numbers;
}

static void draw_numbers(cairo_t *cr, double width, double height, gpointer data)
{
    const Bars *bars = data;
    if (bars->face.has_numbers)
        qp_draw_bar_numbers(cr, &bars->face, &bars->layout, bars->numbers);
}

static int length_of(const Bars *bars, double reading)
{
    return qp_bar_length(&bars->face, &bars->layout, reading);
}

static void light_bars(GtkSnapshot *snapshot, double width, double height, gpointer data)
{
    const Bars *bars = data;
    const QpBarFace *face = &bars->face;
    for (unsigned bar = 0; bar < face->n_bars; bar++) {
        QpPatch patches[QP_BAR_ZONES];
        unsigned n =
            qp_bar_patches(face, &bars->layout, bar, length_of(bars, bars->readings[bar]), patches);
        for (unsigned i = 0; i < n; i++)
            qp_snapshot_patch(snapshot, patches[i]);
    }
    for (size_t i = 0; i < face->scale->n_marks; i++)
        qp_snapshot_patch(snapshot, qp_bar_mark_patch(face, &bars->layout, &face->scale->marks[i]));
    for (unsigned bar = 0; bar < face->n_bars; bar++)
        qp_snapshot_patch(snapshot, qp_bar_hold_patch(face, &bars->layout, bar,
                                                      length_of(bars, bars->holds[bar])));
}

static const QpPainter painter = {draw_face, draw_numbers, number_bounds, light_bars, g_free};

GtkWidget *qp_bars_view_new(const QpBarFace *face, const QpBarNumbers *numbers)
{
    Bars *bars = g_new0(Bars, 1);
    bars->face = *face;
    bars->numbers = numbers;
    for (unsigned bar = 0; bar < face->n_bars; bar++)
        bars->readings[bar] = bars->holds[bar] = NAN;
    return qp_canvas_new(&painter, bars);
}

gboolean qp_bars_view_set_reading(GtkWidget *view, unsigned bar, double reading, double held)
{
    Bars *bars = qp_canvas_data(view);
    gboolean moved = length_of(bars, reading) != length_of(bars, bars->readings[bar]) ||
                     length_of(bars, held) != length_of(bars, bars->holds[bar]);
    bars->readings[bar] = reading;
    bars->holds[bar] = held;
    if (moved)
        gtk_widget_queue_draw(view);
    return moved;
}

static QpShape shape(const QpUnit *unit)
{
    double aspect = 0.28 + 0.12 * unit->n_channels;
    return (QpShape){aspect, 0.6 * aspect, (unit->n_channels > 6 ? 3.0 : 1.7) * aspect};
}

static GtkWidget *create(QpCard *card)
{
    const QpBarFace face = {
        .scale = card->unit->type->scale,
        .n_bars = card->unit->n_channels,
        .names = (const char *const *)card->names,
        .reference_reading = qp_card_reading(card, card->alignment_dbfs),
        .has_numbers = true,
        .has_overs = card->unit->type == qp_meter_type_find("peak"),
    };
    return qp_bars_view_new(&face, card->numbers);
}

static gboolean update(QpCard *card, const QpFrame *frame)
{
    gboolean moved = FALSE;
    qp_card_follow_levels(card, frame);
    for (unsigned i = 0; i < card->place.n_probes; i++)
        moved |= qp_bars_view_set_reading(card->face, i,
                                          qp_card_reading(card, card->levels[i].swing_dbfs),
                                          qp_card_reading(card, card->levels[i].held_dbfs));
    if (card->has_changed)
        qp_canvas_redraw_slow(card->face);
    return moved;
}

const QpFaceKind qp_bars_kind = {shape, create, update};
