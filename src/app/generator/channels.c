/* The generator's channels: their number, muting, polarity and word length. */
#include "app/generator/parts.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/template.h"

static const struct {
    const char *label;
    const char *name;
    glong offset;
} switches[] = {
    {N_("Mute"), N_("Mute channel"), G_STRUCT_OFFSET(QpSetup, signal.muted)},
    {N_("Invert"), N_("Invert channel"), G_STRUCT_OFFSET(QpSetup, signal.inverted)},
};

/* In the order of the template's list. */
static const unsigned word_bits[] = {0, 16, 20, 24, 32};

struct _QpChannels {
    GtkBox parent;
    QpGenerator *generator;
    gboolean is_updating;
    GtkSpinButton *count;
    GtkWidget *overruled;
    GtkDropDown *word;
    GtkGrid *grid; /* a row for each channel: its number, then the switches */
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpChannels, qp_channels, CHANNELS, GtkBox, GTK_TYPE_BOX)

static GtkCheckButton *switch_at(QpChannels *self, size_t kind, unsigned channel)
{
    return GTK_CHECK_BUTTON(gtk_grid_get_child_at(self->grid, (int)kind + 1, (int)channel));
}

static void show_channel(QpChannels *self, const QpSetup *setup, unsigned channel)
{
    gboolean is_used = channel < qp_setup_n_channels(setup);
    gtk_widget_set_visible(gtk_grid_get_child_at(self->grid, 0, (int)channel), is_used);
    for (size_t kind = 0; kind < G_N_ELEMENTS(switches); kind++) {
        guint64 bits = G_STRUCT_MEMBER(guint64, setup, switches[kind].offset);
        gtk_check_button_set_active(switch_at(self, kind, channel), (bits >> channel & 1) != 0);
        gtk_widget_set_visible(GTK_WIDGET(switch_at(self, kind, channel)), is_used);
    }
}

static void update(QpChannels *self)
{
    const QpSetup *setup = qp_generator_setup(self->generator);
    self->is_updating = TRUE;
    if (gtk_spin_button_get_value_as_int(self->count) != (int)setup->n_channels)
        gtk_spin_button_set_value(self->count, setup->n_channels);
    gtk_widget_set_visible(self->overruled, qp_setup_n_channels(setup) != setup->n_channels);
    for (unsigned i = 0; i < G_N_ELEMENTS(word_bits); i++)
        if (word_bits[i] == setup->signal.bits)
            gtk_drop_down_set_selected(self->word, i);
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        show_channel(self, setup, c);
    self->is_updating = FALSE;
}

static void on_edited(QpChannels *self)
{
    if (self->is_updating)
        return;
    QpSetup setup = *qp_generator_setup(self->generator);
    setup.n_channels = (unsigned)gtk_spin_button_get_value_as_int(self->count);
    setup.signal.bits = word_bits[gtk_drop_down_get_selected(self->word)];
    for (size_t kind = 0; kind < G_N_ELEMENTS(switches); kind++) {
        guint64 bits = 0;
        for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
            bits |= (guint64)gtk_check_button_get_active(switch_at(self, kind, c)) << c;
        G_STRUCT_MEMBER(guint64, &setup, switches[kind].offset) = bits;
    }
    qp_generator_set_up(self->generator, &setup);
}

static void add_channel(QpChannels *self, unsigned channel)
{
    g_autofree char *text = g_strdup_printf(_("Channel %u"), channel + 1);
    gtk_grid_attach(
        self->grid,
        g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE, NULL), 0,
        (int)channel, 1, 1);
    for (size_t kind = 0; kind < G_N_ELEMENTS(switches); kind++) {
        GtkWidget *button = gtk_check_button_new_with_label(_(switches[kind].label));
        g_autofree char *name = g_strdup_printf("%s %u", _(switches[kind].name), channel + 1);
        qp_set_accessible_name(button, name);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_edited), self);
        gtk_grid_attach(self->grid, button, (int)kind + 1, (int)channel, 1, 1);
    }
}

GtkWidget *qp_generator_channels_new(QpGenerator *generator)
{
    QpChannels *self = g_object_new(qp_channels_get_type(), NULL);
    self->is_updating = TRUE;
    self->generator = generator;
    gtk_spin_button_set_range(self->count, 1, QP_GENERATOR_OUTPUTS);
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        add_channel(self, c);
    qp_connect(generator, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}

static void qp_channels_class_init(QpChannelsClass *class)
{
    QP_SET_TEMPLATE(class, QpChannels, "generator-channels.ui", QP_CHILD(count),
                    QP_CHILD(overruled), QP_CHILD(word), QP_CHILD(grid), QP_HANDLER(on_edited));
}
