/* One unit on the bridge: its title, and a face that is fed once a frame. */
#include "app/meters/card.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/accessibility.h"
#include "app/widgets/flat_box.h"
#include "draw/figures.h"

static const QpFaceKind *const kinds[QP_N_FACES] = {
    &qp_needle_kind, &qp_bars_kind, &qp_goniometer_kind, &qp_correlation_kind, &qp_loudness_kind,
};

static void free_card(gpointer data)
{
    QpCard *card = data;
    g_strfreev(card->names);
    g_string_free(card->reading, TRUE);
    g_free(card);
}

static GtkWidget *add_label(QpCard *card, const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "ellipsize", PANGO_ELLIPSIZE_END,
                                    "single-line-mode", TRUE, NULL);
    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(card->header), label);
    return label;
}

static void add_header(QpCard *card)
{
    const QpUnit *unit = card->unit;
    g_autofree char *summary = qp_unit_summary(unit);
    card->header = g_object_new(QP_TYPE_FLAT_BOX, "spacing", 8, NULL);
    gtk_widget_add_css_class(card->header, "meter-header");
    gtk_box_append(GTK_BOX(card->widget), card->header);
    if (unit->label[0])
        add_label(card, unit->label, "meter-label");
    GtkWidget *kind = add_label(card, summary, "meter-kind");
    gtk_label_set_xalign(GTK_LABEL(kind), 0);
    gtk_widget_set_hexpand(kind, TRUE);
    if (qp_faces[unit->face].has_type)
        gtk_widget_set_tooltip_text(kind, _(unit->type->description));
    card->fault = add_label(card, "", "warning");
    gtk_widget_hide(card->fault);
    g_autofree char *name = g_strjoin(unit->label[0] ? ", " : "", unit->label, summary, NULL);
    qp_set_accessible_name(card->widget, name);
}

QpCard *qp_card_new(const QpLayout *layout, unsigned index, QpPlace place, double alignment_dbfs)
{
    QpCard *card = g_new(QpCard, 1);
    *card = (QpCard){.layout = layout,
                     .unit = &layout->units[index],
                     .place = place,
                     .alignment_dbfs = alignment_dbfs,
                     .reading = g_string_new(NULL)};
    card->names = g_new0(char *, card->unit->n_channels + 1);
    for (unsigned i = 0; i < card->unit->n_channels; i++) {
        card->names[i] = qp_unit_channel_name(card->unit, i);
        card->levels[i] = qp_level_none();
        card->numbers[i] = (QpBarNumbers){NAN, NAN, 0};
    }
    card->widget =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "accessible-role",
                     GTK_ACCESSIBLE_ROLE_METER, "focusable", TRUE, NULL);
    gtk_widget_add_css_class(card->widget, "meter-card");
    g_object_set_data_full(G_OBJECT(card->widget), "card", card, free_card);
    add_header(card);
    card->face = kinds[card->unit->face]->create(card);
    gtk_box_append(GTK_BOX(card->widget), card->face);
    return card;
}

QpShape qp_card_shape(const QpCard *card)
{
    return kinds[card->unit->face]->shape(card->unit);
}

static gboolean is_live(const QpCard *card, const QpFrame *frame, unsigned index)
{
    return (frame->live_inputs >> card->unit->channels[index] & 1) != 0;
}

/* A sum or a loudness with an input missing is a plausible wrong number, so the card says so. */
static void show_fault(QpCard *card, const QpFrame *frame)
{
    QpUnit unconnected = {0};
    for (unsigned i = 0; i < card->unit->n_channels; i++)
        if (!is_live(card, frame, i))
            unconnected.channels[unconnected.n_channels++] = card->unit->channels[i];
    g_autofree char *inputs = qp_unit_channels_text(&unconnected);
    g_autofree char *text = unconnected.n_channels == card->unit->n_channels
                                ? g_strdup(_("no input"))
                                : g_strdup_printf(_("no input on %s"), inputs);
    if (!g_str_equal(text, gtk_label_get_text(GTK_LABEL(card->fault))))
        gtk_label_set_text(GTK_LABEL(card->fault), text);
    gtk_widget_set_visible(card->fault, unconnected.n_channels > 0);
}

gboolean qp_card_update(QpCard *card, const QpFrame *frame)
{
    card->has_changed = FALSE;
    if (frame->numbers_due)
        show_fault(card, frame);
    return kinds[card->unit->face]->update(card, frame);
}

double qp_card_reading(const QpCard *card, double level_dbfs)
{
    if (isnan(level_dbfs))
        return NAN;
    return qp_scale_reading(card->unit->type->scale, qp_level_shown(level_dbfs),
                            card->alignment_dbfs);
}

void qp_card_describe(QpCard *card, const char *reading)
{
    if (g_str_equal(card->reading->str, reading))
        return;
    g_string_assign(card->reading, reading);
    card->has_changed = TRUE;
    gtk_accessible_update_property(GTK_ACCESSIBLE(card->widget),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, reading, -1);
}

static void describe_levels(QpCard *card)
{
    const QpScale *scale = card->unit->type->scale;
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < card->place.n_probes; i++) {
        const QpBarNumbers *numbers = &card->numbers[i];
        g_autofree char *now = qp_reading_text(scale, numbers->reading, false);
        g_autofree char *max = qp_reading_text(scale, numbers->max_reading, false);
        g_autofree char *value = g_strjoin(scale->unit[0] ? " " : "", now, scale->unit, NULL);
        g_string_append(text, i ? "; " : "");
        g_string_append_printf(text, _("%s: %s, maximum %s"), card->names[i], value, max);
        if (numbers->n_overs)
            g_string_append_printf(text, ngettext(", %lu over", ", %lu overs", numbers->n_overs),
                                   numbers->n_overs);
    }
    qp_card_describe(card, text->str);
}

void qp_card_follow_levels(QpCard *card, const QpFrame *frame)
{
    for (unsigned i = 0; i < card->place.n_probes; i++) {
        const QpReading *reading = &frame->snapshot->readings[card->place.first_probe + i];
        QpShownLevel *level = &card->levels[i];
        if (is_live(card, frame, i) ||
            (qp_unit_is_matrixed(card->unit) && is_live(card, frame, !i)))
            qp_level_follow(level, reading, card->layout->hold, frame->time_s);
        else
            *level = qp_level_none();
        if (!frame->numbers_due)
            continue;
        double max_dbfs =
            isinf(reading->max_dbfs) && isnan(level->swing_dbfs) ? NAN : reading->max_dbfs;
        card->numbers[i] = (QpBarNumbers){qp_card_reading(card, qp_level_take_number(level)),
                                          qp_card_reading(card, max_dbfs), reading->n_overs};
    }
    if (frame->numbers_due)
        describe_levels(card);
}
