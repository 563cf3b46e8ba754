/* The bar under the header: what feeds the meters, or why nothing does. */
#include "app/header/status_bar.h"

#include <glib/gi18n.h>

#include "app/header/demo_chooser.h"
#include "app/widgets/widgets.h"
#include "base/error.h"
#include "model/bench/settings.h"
#include "model/signal_status.h"

#define QP_TYPE_SIGHT_BAR (qp_sight_bar_get_type())
G_DECLARE_FINAL_TYPE(QpSightBar, qp_sight_bar, QP, SIGHT_BAR, GtkBox)

struct _QpSightBar {
    GtkBox parent;
    QpInstrument *instrument;
    QpDemoChooser *chooser;
    QpListener *listener; /* of the page that shows, or NULL */
    gboolean is_over_bench;
    GtkImage *icon;
    GtkLabel *title;
    GtkLabel *detail;
    GtkWidget *connect;
    GtkWidget *doubt;
    GtkWidget *demo;
    GtkWidget *leave_full_screen;
};

G_DEFINE_FINAL_TYPE(QpSightBar, qp_sight_bar, GTK_TYPE_BOX)

/* Such as "1 ← system:capture_1    2 not connected". */
static char *describe_inputs(QpJack *jack, QpChannelRange inputs)
{
    GString *text = g_string_new(NULL);
    for (unsigned i = inputs.first; i < inputs.first + inputs.most; i++) {
        g_auto(GStrv) peers = qp_ports_peers(jack, QP_INPUT, i);
        g_autofree char *names = g_strjoinv(" + ", peers);
        g_autofree char *valid = g_utf8_make_valid(names, -1);
        g_string_append_printf(text, "%s%u ← %s", text->len ? "\u2003" : "", i + 1,
                               *valid ? valid : _("not connected"));
    }
    return g_string_free(text, FALSE);
}

static char *describe(QpSightBar *self, const QpSight *sight)
{
    QpInstrument *instrument = self->instrument;
    QpJack *jack = qp_engine_jack(qp_instrument_engine(instrument));
    if (qp_instrument_is_demo(instrument) && !jack)
        return g_strdup(_("The demo’s server has stopped. Leave the demo."));
    if (sight->advice)
        return g_strdup(_(sight->advice));
    if (qp_instrument_is_demo(instrument))
        return g_strdup(_("Made-up music on a private server. Nothing reaches a loudspeaker."));
    return describe_inputs(jack, qp_sight_inputs(instrument, self->listener));
}

/* A page that analyses has warnings of its own, which count from its own start. */
static void show_doubt(QpSightBar *self, const QpEngineStatus *status)
{
    g_autoptr(GString) causes = g_string_new(NULL);
    if (status->n_dropouts)
        g_string_append_printf(causes, "%s\n", qp_warning_text(QP_WARNING_DROPOUT));
    if (status->n_invalid)
        g_string_append_printf(causes, "%s\n", qp_warning_text(QP_WARNING_INVALID_SAMPLES));
    gtk_widget_set_visible(self->doubt, causes->len > 0 && !self->listener);
    g_string_append(causes, _("Reset the meters to start afresh."));
    qp_show_tooltip(self->doubt, causes->str);
}

static const QpSight file = {
    .style = "live",
    .icon_name = "audio-x-generic-symbolic",
    .title = N_("File"),
    .advice = N_("This page shows a file, not the inputs."),
};

static gboolean has_sent_tone(QpGenerator *generator)
{
    QpGeneratorStatus status = qp_generator_status(generator);
    return status.on && status.elapsed_s >= QP_SILENCE_S &&
           !(qp_generator_setup(generator)->signal.type->traits & QP_SIGNAL_EMPTY);
}

static const QpSight unsimulated = {
    .style = "live",
    .title = N_("File"),
    .advice = N_("This link works on your files. The demo plays no part in it."),
};

/* The Bench has its own choice of equipment, and two on one page would be one too many. */
static const QpEquipmentType *benched(QpSightBar *self)
{
    return self->is_over_bench ? qp_bench_demo_equipment(self->instrument) : NULL;
}

/* Equipment is silent until the generator is started, and there is nothing wrong with that. */
static QpSight look(QpSightBar *self)
{
    if (self->listener && qp_listener_file(self->listener))
        return file;
    QpInstrument *instrument = self->instrument;
    if (self->is_over_bench && qp_instrument_is_demo(instrument) && !benched(self))
        return unsimulated;
    const QpEquipmentType *equipment =
        benched(self) ? benched(self) : qp_demo_chooser_equipment(self->chooser);
    const QpSight *sight = qp_sight_of(instrument, self->listener);
    if (!equipment || (sight->is_silent ? has_sent_tone(qp_instrument_generator(instrument))
                                        : sight->advice != NULL))
        return *sight;
    return (QpSight){.style = "live", .title = N_("Simulated"), .advice = equipment->planted};
}

static void on_changed(QpSightBar *self)
{
    QpInstrument *instrument = self->instrument;
    const QpSight seen = look(self), *sight = &seen;
    QpEngineStatus status = qp_instrument_status(instrument);
    gboolean is_demo = qp_instrument_is_demo(instrument);
    g_autofree char *detail = describe(self, sight);
    gtk_widget_set_css_classes(GTK_WIDGET(self), (const char *[]){"horizontal", sight->style,
                                                                  is_demo ? "demo" : NULL, NULL});
    gtk_image_set_from_icon_name(self->icon, sight->icon_name);
    gtk_label_set_text(self->title,
                       is_demo && !sight->advice ? _("Not your signal") : _(sight->title));
    gtk_label_set_text(self->detail, detail);
    gtk_label_set_single_line_mode(self->detail, !is_demo);
    gtk_label_set_wrap(self->detail, is_demo);
    gtk_label_set_lines(self->detail, is_demo ? 2 : -1);
    qp_show_tooltip(self->detail, detail);
    gtk_widget_set_visible(self->connect, sight->needs_wiring);
    gtk_widget_set_visible(self->demo, is_demo);
    gtk_widget_set_visible(GTK_WIDGET(self->chooser), is_demo && !self->is_over_bench);
    show_doubt(self, &status);
}

GtkWidget *qp_sight_bar_new(QpInstrument *instrument)
{
    QpSightBar *self = g_object_new(QP_TYPE_SIGHT_BAR, NULL);
    GSettings *settings = qp_instrument_settings(instrument);
    g_settings_bind(settings, "full-screen", self->leave_full_screen, "visible",
                    G_SETTINGS_BIND_GET);
    self->instrument = instrument;
    self->chooser = qp_demo_chooser_new(instrument);
    gtk_box_insert_child_after(GTK_BOX(self), GTK_WIDGET(self->chooser), self->connect);
    g_signal_connect_swapped(self->chooser, "changed", G_CALLBACK(on_changed), self);
    g_signal_connect_object(settings, "changed::bench-link", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(settings, "changed::bench-simulated", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    on_changed(self);
    return GTK_WIDGET(self);
}

void qp_sight_bar_set_page(GtkWidget *bar, QpListener *listener, gboolean is_bench)
{
    QpSightBar *self = QP_SIGHT_BAR(bar);
    g_set_weak_pointer(&self->listener, listener);
    self->is_over_bench = is_bench;
    on_changed(self);
}

static void qp_sight_bar_dispose(GObject *object)
{
    g_clear_weak_pointer(&QP_SIGHT_BAR(object)->listener);
    G_OBJECT_CLASS(qp_sight_bar_parent_class)->dispose(object);
}

static void qp_sight_bar_class_init(QpSightBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = qp_sight_bar_dispose;
    gtk_widget_class_set_css_name(widget, "sightbar");
    gtk_widget_class_set_template_from_resource(widget, QP_RESOURCES "status-bar.ui");
    gtk_widget_class_bind_template_child(widget, QpSightBar, icon);
    gtk_widget_class_bind_template_child(widget, QpSightBar, title);
    gtk_widget_class_bind_template_child(widget, QpSightBar, detail);
    gtk_widget_class_bind_template_child(widget, QpSightBar, connect);
    gtk_widget_class_bind_template_child(widget, QpSightBar, doubt);
    gtk_widget_class_bind_template_child(widget, QpSightBar, demo);
    gtk_widget_class_bind_template_child(widget, QpSightBar, leave_full_screen);
}

static void qp_sight_bar_init(QpSightBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
