/* The generator's strip, along the bottom of every page. */
#include "app/generator/strip.h"

#include <glib/gi18n.h>

#include "app/actions.h"
#include "app/connections/panel.h"
#include "app/generator/parts.h"
#include "app/widgets/level_entry.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "model/generator_text.h"

struct _QpStrip {
    GtkBox parent;
    QpInstrument *instrument;
    QpGenerator *generator;
    unsigned n_refusals;
    gboolean is_updating;

    GtkLabel *warnings;
    GtkBox *row;
    GtkButton *start;
    GtkDropDown *signal;
    QpLevelEntry *level;
    GtkLabel *fixed_level;
    GtkLabel *headline;
    GtkLabel *destinations;
    GtkMenuButton *channels;
    GtkLabel *channels_text;
    GtkMenuButton *outputs;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpStrip, qp_strip, STRIP, GtkBox, GTK_TYPE_BOX)

/* Takes the text. */
static void show_text(GtkLabel *label, char *text)
{
    gtk_label_set_text(label, text);
    g_free(text);
}

static void show_signal(QpStrip *self, const QpSetup *setup)
{
    const QpSignalType *type = setup->signal.type;
    const QpReference *reference = qp_generator_reference(self->generator);
    gboolean takes_level = (type->takes & QP_TAKES_LEVEL) != 0;
    gtk_drop_down_set_selected(self->signal, (guint)(type - qp_signal_types));
    qp_show_tooltip(self->signal, _(type->description));
    qp_level_entry_set_calibration(self->level, qp_setup_calibration(setup, reference));
    qp_level_entry_set_level(self->level, setup->level);
    show_text(self->fixed_level, qp_generator_level_text(setup, reference));
    gtk_widget_set_visible(GTK_WIDGET(self->level), takes_level);
    gtk_widget_set_visible(GTK_WIDGET(self->fixed_level),
                           !takes_level && !(type->traits & QP_SIGNAL_EMPTY));
    show_text(self->channels_text, qp_generator_channels_text(setup));
}

static void show_destinations(QpStrip *self)
{
    g_autofree char *ports = qp_generator_destinations(self->instrument);
    g_autofree char *text =
        ports ? g_strdup_printf(_("to %s"), ports) : g_strdup(_("No output is connected"));
    gtk_label_set_text(self->destinations, text);
    qp_show_tooltip(self->destinations, text);
}

static void update(QpStrip *self)
{
    QpGeneratorStatus status = qp_generator_status(self->generator);
    self->is_updating = TRUE;
    show_signal(self, qp_generator_setup(self->generator));
    show_destinations(self);
    show_text(self->headline, qp_generator_headline(&status));
    g_autofree char *warnings = qp_generator_warnings(&status);
    qp_show_text(self->warnings, warnings);
    gtk_button_set_label(self->start,
                         status.on || status.is_starting ? _("Stop (Esc)") : _("Start"));
    qp_set_style(self, "sounding", status.sounding);
    self->is_updating = FALSE;
}

static void on_signal(QpStrip *self)
{
    if (!self->is_updating)
        qp_generator_set(self->generator, "signal",
                         qp_signal_types[gtk_drop_down_get_selected(self->signal)].id);
}

static void on_level(QpStrip *self)
{
    if (self->is_updating)
        return;
    QpSetup setup = *qp_generator_setup(self->generator);
    setup.level = qp_level_entry_level(self->level);
    qp_generator_set_up(self->generator, &setup);
}

static void on_refused(QpStrip *self)
{
    self->n_refusals++;
}

/* A figure that is still being typed counts, and if it is refused, the old one is not sent. */
static gboolean take_typing(QpStrip *self)
{
    unsigned n_refusals = self->n_refusals;
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
    if (!GTK_IS_TEXT(focus) || !gtk_widget_is_ancestor(focus, GTK_WIDGET(self)))
        return TRUE;
    GtkWidget *entry = gtk_widget_get_parent(focus);
    g_signal_emit_by_name(focus, "activate");
    return self->n_refusals == n_refusals && !gtk_widget_has_css_class(entry, "error");
}

static void on_toggle(GtkWidget *widget, const char *action, GVariant *unused)
{
    QpStrip *self = QP_STRIP(widget);
    QpGeneratorStatus status = qp_generator_status(self->generator);
    if (status.on || status.is_starting)
        qp_generator_stop(self->generator);
    else if (take_typing(self))
        qp_generator_start(self->generator);
}

static void on_steady(GtkWidget *widget, const char *action, GVariant *unused)
{
    QpStrip *self = QP_STRIP(widget);
    if (take_typing(self))
        qp_generator_start_steady(self->generator);
}

static void on_outputs(QpStrip *self)
{
    if (gtk_widget_get_visible(GTK_WIDGET(self)))
        gtk_menu_button_popup(self->outputs);
}

GtkWidget *qp_strip_new(QpInstrument *instrument)
{
    static const QpAction outputs = {"outputs", G_CALLBACK(on_outputs), .key = "<Control><Shift>k"};
    QpStrip *self = g_object_new(qp_strip_get_type(), NULL);
    self->is_updating = TRUE;
    QpGenerator *generator = self->generator = qp_instrument_generator(instrument);
    self->instrument = instrument;
    for (size_t i = 0; i < qp_n_signal_types; i++)
        qp_add_choice(self->signal, _(qp_signal_types[i].name));
    gtk_box_insert_child_after(self->row, qp_generator_field_new(generator, "frequency", FALSE),
                               GTK_WIDGET(self->fixed_level));
    gtk_box_insert_child_after(GTK_BOX(self), qp_generator_options_new(generator),
                               GTK_WIDGET(self->warnings));
    gtk_popover_set_child(gtk_menu_button_get_popover(self->channels),
                          qp_generator_channels_new(generator));
    gtk_popover_set_child(gtk_menu_button_get_popover(self->outputs),
                          qp_connections_panel_new(instrument, QP_OUTPUT));
    qp_add_actions(&outputs, 1, self);
    qp_connect(generator, "changed", update, self);
    qp_connect(generator, "refused", on_refused, self);
    qp_connect(instrument, "changed", show_destinations, self);
    update(self);
    return GTK_WIDGET(self);
}

static void qp_strip_class_init(QpStripClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    g_type_ensure(QP_TYPE_LEVEL_ENTRY);
    gtk_widget_class_set_css_name(widget, "generatorstrip");
    gtk_widget_class_install_action(widget, "strip.toggle", NULL, on_toggle);
    gtk_widget_class_install_action(widget, "strip.steady", NULL, on_steady);
    QP_SET_TEMPLATE(class, QpStrip, "generator-strip.ui", QP_CHILD(warnings), QP_CHILD(row),
                    QP_CHILD(start), QP_CHILD(signal), QP_CHILD(level), QP_CHILD(fixed_level),
                    QP_CHILD(headline), QP_CHILD(destinations), QP_CHILD(channels),
                    QP_CHILD(channels_text), QP_CHILD(outputs), QP_HANDLER(on_signal),
                    QP_HANDLER(on_level));
}
