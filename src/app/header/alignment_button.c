/* The header's button for the one alignment setting. */
#include "app/header/parts.h"

#include <glib/gi18n.h>

#include "app/widgets/template.h"
#include "base/number_format.h"
#include "draw/text.h"

struct _QpAlignmentButton {
    AdwBin parent;
    QpInstrument *instrument;
    gboolean following; /* the controls are being set from the instrument */
    GtkLabel *summary, *preset;
    GtkBox *presets;
    GtkCheckButton *other;
    GtkAdjustment *level;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpAlignmentButton, qp_alignment_button, ALIGNMENT_BUTTON, AdwBin,
                                ADW_TYPE_BIN)

static void follow(QpAlignmentButton *self)
{
    const QpAlignmentPreset *preset = qp_instrument_alignment_preset(self->instrument);
    double level_dbfs = qp_instrument_alignment_dbfs(self->instrument);
    g_autofree char *level = qp_typeset(qp_format_number(level_dbfs, 1, "dBFS"));
    gtk_label_set_text(self->summary, level);
    gtk_label_set_text(self->preset, preset ? _(preset->name) : _("Alignment"));
    self->following = TRUE;
    gtk_check_button_set_active(
        preset ? g_object_get_data(G_OBJECT(self->presets), preset->id) : self->other, TRUE);
    gtk_adjustment_set_value(self->level, level_dbfs);
    self->following = FALSE;
}

static void choose(QpAlignmentButton *self, const char *text)
{
    if (!self->following)
        qp_instrument_set_alignment(self->instrument, text, NULL);
}

static void on_level(QpAlignmentButton *self)
{
    g_autofree char *text = qp_format_number(gtk_adjustment_get_value(self->level), 1, "");
    choose(self, text);
}

static void on_toggled(QpAlignmentButton *self, GtkCheckButton *button)
{
    if (!gtk_check_button_get_active(button))
        return;
    if (button == self->other)
        on_level(self);
    else
        choose(self, gtk_widget_get_name(GTK_WIDGET(button)));
}

static void add_preset(QpAlignmentButton *self, const QpAlignmentPreset *preset)
{
    g_autofree char *level = qp_typeset(qp_format_number(preset->level_dbfs, 0, "dBFS"));
    g_autofree char *full_scale = qp_format_signed(preset->full_scale_dbu, 0, "dBu");
    g_autofree char *label =
        g_strdup_printf(_("%s: %s, with full scale at %s"), _(preset->name), level, full_scale);
    GtkWidget *button = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", label, "name", preset->id,
                                     "group", self->other, NULL);
    g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_toggled), self);
    g_object_set_data(G_OBJECT(self->presets), preset->id, button);
    gtk_box_append(self->presets, button);
}

AdwBin *qp_alignment_button_new(QpInstrument *instrument)
{
    QpAlignmentButton *self = g_object_new(qp_alignment_button_get_type(), NULL);
    self->instrument = instrument;
    gtk_adjustment_set_lower(self->level, QP_LOWEST_ALIGNMENT_DBFS);
    for (size_t i = 0; i < qp_n_alignment_presets; i++)
        add_preset(self, &qp_alignment_presets[i]);
    qp_connect(instrument, "changed", follow, self);
    follow(self);
    return ADW_BIN(self);
}

static void qp_alignment_button_class_init(QpAlignmentButtonClass *class)
{
    QP_SET_TEMPLATE(class, QpAlignmentButton, "alignment-button.ui", QP_CHILD(summary),
                    QP_CHILD(preset), QP_CHILD(presets), QP_CHILD(other), QP_CHILD(level),
                    QP_HANDLER(on_level), QP_HANDLER(on_toggled));
}
