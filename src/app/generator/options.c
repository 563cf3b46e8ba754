/* The strip's row of settings that only some signals have. */
#include "app/generator/parts.h"

#include <glib/gi18n.h>

#include "app/actions.h"
#include "app/widgets/template.h"
#include "draw/text.h"

struct _QpOptionsRow {
    GtkBox parent;
    QpGenerator *generator;
    GtkMenuButton *preset;
    GtkBox *fields;
    GtkCheckButton *set_b;
    GtkButton *steady;
    GtkLabel *hint;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpOptionsRow, qp_options_row, OPTIONS_ROW, GtkBox, GTK_TYPE_BOX)

static char *describe(const QpSetup *setup)
{
    if (setup->steady)
        return g_strdup(_("Steady tone: set the meter under test to its reference mark. Stop, let "
                          "it fall, and start the burst."));
    if (setup->preset)
        return qp_burst_preset_expectation(setup->preset);
    return g_strdup(_(setup->signal.type->description));
}

static void update(QpOptionsRow *self)
{
    const QpSetup *setup = qp_generator_setup(self->generator);
    unsigned takes = setup->signal.type->takes;
    g_autofree char *preset =
        setup->preset ? qp_burst_preset_name(setup->preset) : g_strdup(_("Preset"));
    g_autofree char *hint = qp_typeset(describe(setup));
    gtk_widget_set_visible(GTK_WIDGET(self),
                           (takes & ~(unsigned)(QP_TAKES_LEVEL | QP_TAKES_FREQUENCY)) != 0);
    gtk_widget_set_visible(GTK_WIDGET(self->preset), (takes & QP_TAKES_ON) != 0);
    gtk_widget_set_visible(GTK_WIDGET(self->steady), (takes & QP_TAKES_ON) != 0);
    gtk_widget_set_visible(GTK_WIDGET(self->set_b), (takes & QP_TAKES_TONES) != 0);
    if (g_strcmp0(gtk_menu_button_get_label(self->preset), preset) != 0)
        gtk_menu_button_set_label(self->preset, preset);
    gtk_check_button_set_active(self->set_b, setup->signal.set_b);
    gtk_label_set_text(self->hint, hint);
}

static void on_set_b(QpOptionsRow *self)
{
    gboolean set_b = gtk_check_button_get_active(self->set_b);
    if (set_b != qp_generator_setup(self->generator)->signal.set_b)
        qp_generator_set(self->generator, "set", set_b ? "b" : "a");
}

static void append_preset(GMenu *menu, const QpBurstPreset *preset)
{
    g_autofree char *name = qp_burst_preset_name(preset);
    g_autofree char *setting = g_strconcat("preset=", preset->id, NULL);
    qp_menu_append(menu, name, "generator-set", setting);
}

static GMenu *new_presets(void)
{
    GMenu *menu = g_menu_new();
    for (size_t i = 0; i < qp_n_burst_presets;) {
        const char *meter = qp_burst_presets[i].meter;
        g_autoptr(GMenu) bursts = g_menu_new();
        for (; i < qp_n_burst_presets && qp_burst_presets[i].meter == meter; i++)
            append_preset(bursts, &qp_burst_presets[i]);
        g_menu_append_submenu(menu, _(meter), G_MENU_MODEL(bursts));
    }
    return menu;
}

GtkWidget *qp_generator_options_new(QpGenerator *generator)
{
    static const char *const names[] = {"end",        "on",    "period", "deviation",
                                        "modulation", "tones", "record"};
    QpOptionsRow *self = g_object_new(qp_options_row_get_type(), NULL);
    self->generator = generator;
    g_autoptr(GMenu) presets = new_presets();
    gtk_menu_button_set_menu_model(self->preset, G_MENU_MODEL(presets));
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        gtk_box_append(self->fields, qp_generator_field_new(generator, names[i], TRUE));
    qp_connect(generator, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}

static void qp_options_row_class_init(QpOptionsRowClass *class)
{
    QP_SET_TEMPLATE(class, QpOptionsRow, "generator-options.ui", QP_CHILD(preset), QP_CHILD(fields),
                    QP_CHILD(set_b), QP_CHILD(steady), QP_CHILD(hint), QP_HANDLER(on_set_b));
}
