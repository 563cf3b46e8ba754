/* A unit shown as a moving-coil meter. */
#include <glib/gi18n.h>

#include "app/meters/card.h"
#include "app/widgets/needle_view.h"
#include "draw/figures.h"

static QpShape shape(const QpUnit *unit)
{
    return (QpShape){1.40, 1.25, 1.90};
}

static GtkWidget *create(QpCard *card)
{
    const QpUnit *unit = card->unit;
    const QpScale *scale = unit->type->scale;
    QpNeedleFace face = {scale, scale->unit[0] ? scale->unit : "PPM"};
    if (qp_face_is_buff(scale))
        face.legend = "VU";
    return qp_needle_view_new(&face, unit->n_channels, qp_unit_is_matrixed(unit));
}

static void show_caption(QpCard *card, unsigned needle)
{
    const QpScale *scale = card->unit->type->scale;
    g_autofree char *now = qp_reading_text(scale, card->numbers[needle].reading, false);
    g_autofree char *max = qp_reading_text(scale, card->numbers[needle].max_reading, false);
    g_autofree char *value = g_strjoin(scale->unit[0] ? " " : "", now, scale->unit, NULL);
    unsigned long n_overs = card->numbers[needle].n_overs;
    g_autofree char *detail =
        n_overs ? g_strdup_printf(ngettext("%lu over", "%lu overs", n_overs), n_overs)
                : g_strdup_printf(_("max %s"), max);
    qp_needle_view_set_caption(
        card->face, needle, card->unit->n_channels > 1 ? card->names[needle] : NULL, value, detail);
}

static gboolean update(QpCard *card, const QpFrame *frame)
{
    gboolean moved = FALSE;
    qp_card_follow_levels(card, frame);
    for (unsigned i = 0; i < card->place.n_probes; i++) {
        moved |= qp_needle_view_set_reading(card->face, i,
                                            qp_card_reading(card, card->levels[i].swing_dbfs),
                                            qp_card_reading(card, card->levels[i].held_dbfs));
        if (card->has_changed)
            show_caption(card, i);
    }
    return moved;
}

const QpFaceKind qp_needle_kind = {shape, create, update};
