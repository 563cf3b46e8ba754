/* Chooses what feeds the inputs in the demo. */
#include "app/header/parts.h"

#include <glib/gi18n.h>

#include "app/actions.h"
#include "app/widgets/template.h"
#include "base/error.h"

static const char programme_id[] = "programme";

struct _QpDemoChooser {
    GtkBox parent;
    QpInstrument *instrument;
    GtkButton *send;
    GtkMenuButton *menu;
    GMenu *devices, *lines;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpDemoChooser, qp_demo_chooser, DEMO_CHOOSER, GtkBox, GTK_TYPE_BOX)

/* A generator that is off is as good as silence. */
static gboolean is_sending(QpGenerator *generator, const QpSignalType *signal)
{
    const QpSignalSettings *sent = &qp_generator_setup(generator)->signal;
    if (!qp_generator_status(generator).on)
        return (signal->traits & QP_SIGNAL_EMPTY) != 0;
    return sent->type == signal &&
           !(signal->takes & QP_TAKES_FLUTTER && sent->deviation_percent > 0);
}

static void show_offer(QpDemoChooser *self, const QpSignalType *signal)
{
    QpGenerator *generator = qp_instrument_generator(self->instrument);
    gboolean is_offered =
        signal && !qp_generator_status(generator).barred && !is_sending(generator, signal);
    g_simple_action_set_enabled(qp_action("demo-send"), is_offered);
    gtk_widget_set_visible(GTK_WIDGET(self->send), is_offered);
    if (!is_offered)
        return;
    g_autofree char *label = g_strdup_printf(_("Send %s"), _(signal->name));
    gtk_button_set_label(self->send, label);
}

static void follow(QpDemoChooser *self)
{
    const QpEquipmentType *type = qp_instrument_equipment(self->instrument);
    g_autofree char *label = type ? g_strdup_printf(_("Generator through: %s"), _(type->name))
                                  : g_strdup(_("Programme"));
    gtk_menu_button_set_label(self->menu, label);
    g_simple_action_set_state(qp_action("demo-through"),
                              g_variant_new_string(type ? type->id : programme_id));
    show_offer(self, type ? qp_equipment_signal(type) : NULL);
}

static gboolean choose(QpInstrument *instrument, const char *id, GError **error)
{
    if (!qp_instrument_is_demo(instrument))
        return qp_usage_error(error, _("Simulated equipment is part of the demo. Start the demo."));
    gboolean is_programme = g_ascii_strcasecmp(id, programme_id) == 0;
    const QpEquipmentType *type = is_programme ? NULL : qp_equipment_type_find(id, error);
    if (is_programme || type)
        qp_instrument_set_equipment(instrument, type);
    return is_programme || type;
}

static void on_through(QpDemoChooser *self, GVariant *id)
{
    g_autoptr(GError) error = NULL;
    if (!choose(self->instrument, g_variant_get_string(id, NULL), &error))
        g_signal_emit_by_name(self->instrument, "failed", error->message);
}

/* Only the typed level is kept: a muted leg would pass for a fault of the equipment. */
static void on_send(QpDemoChooser *self)
{
    QpGenerator *generator = qp_instrument_generator(self->instrument);
    double alignment_dbfs = qp_instrument_alignment_dbfs(self->instrument);
    const QpEquipmentType *type = qp_instrument_equipment(self->instrument);
    QpSetup setup = {.n_channels = type->n_channels};
    setup.signal = qp_equipment_signal_settings(type, alignment_dbfs);
    setup.level = qp_generator_setup(generator)->level;
    if (gtk_widget_is_focus(GTK_WIDGET(self->send)))
        gtk_widget_grab_focus(GTK_WIDGET(self->menu)); /* the button is about to go */
    if (qp_generator_set_up(generator, &setup) && !qp_generator_status(generator).on)
        qp_generator_start(generator);
    g_signal_emit_by_name(self->instrument, "demo-changed");
}

GtkWidget *qp_demo_chooser_new(QpInstrument *instrument)
{
    static const QpAction actions[] = {
        {"demo-through", G_CALLBACK(on_through), .parameter_type = "s", .state = "'programme'"},
        {"demo-send", .handler = G_CALLBACK(on_send)},
    };
    QpDemoChooser *self = g_object_new(qp_demo_chooser_get_type(), NULL);
    self->instrument = instrument;
    qp_add_actions(actions, G_N_ELEMENTS(actions), self);
    for (size_t i = 0; i < qp_n_equipment_types; i++) {
        const QpEquipmentType *type = &qp_equipment_types[i];
        qp_menu_append(type->group == QP_EQUIPMENT_LINE ? self->lines : self->devices,
                       _(type->name), "demo-through", type->id);
    }
    qp_connect(instrument, "changed", follow, self);
    qp_connect(qp_instrument_generator(instrument), "changed", follow, self);
    follow(self);
    return GTK_WIDGET(self);
}

static void qp_demo_chooser_class_init(QpDemoChooserClass *class)
{
    QP_SET_TEMPLATE(class, QpDemoChooser, "demo-chooser.ui", QP_CHILD(send), QP_CHILD(menu),
                    QP_CHILD(devices), QP_CHILD(lines));
}
