/* A unit shown as bar graphs. */
#include "app/meters/bars_view.h"
#include "app/meters/card.h"
#include "app/widgets/canvas.h"

static QpShape shape(const QpUnit *unit)
{
    double aspect = qp_bars_aspect(unit->n_channels);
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
