/* The bar under the header: what feeds the meters, or why nothing does. */
#include "app/header/parts.h"

#include <glib/gi18n.h>

#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/warning.h"
#include "model/bench/settings.h"
#include "model/signal_status.h"

struct _QpStatusBar {
    GtkBox parent;
    QpInstrument *instrument;
    GtkWidget *chooser;
    QpAnalysisRunner *runner; /* of the page that shows, or NULL */
    gboolean is_over_bench;
    GtkImage *icon;
    GtkLabel *title;
    GtkLabel *detail;
    GtkWidget *connect;
    GtkWidget *doubt;
    GtkWidget *demo;
    GtkWidget *leave_full_screen;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpStatusBar, qp_status_bar, STATUS_BAR, GtkBox, GTK_TYPE_BOX)

/* Such as "1 ← system:capture_1    2 not connected". */
static char *describe_inputs(QpInstrument *instrument, QpChannelRange inputs)
{
    GString *text = g_string_new(NULL);
    for (unsigned i = inputs.first; i < inputs.first + inputs.most; i++) {
        GStrv peers = (GStrv)qp_instrument_peers(instrument, QP_INPUT, i);
        g_autofree char *names = g_strjoinv(" + ", peers);
        g_autofree char *valid = g_utf8_make_valid(names, -1);
        g_string_append_printf(text, "%s%u ← %s", text->len ? "\u2003" : "", i + 1,
                               *valid ? valid : _("not connected"));
    }
    return g_string_free(text, FALSE);
}

static char *describe(QpStatusBar *self, const QpSignalStatus *status)
{
    QpInstrument *instrument = self->instrument;
    QpServerState state = qp_instrument_status(instrument).state;
    if (qp_instrument_is_demo(instrument) && (state == QP_SERVER_LOST || state == QP_SERVER_ABSENT))
        return g_strdup(_("The demo’s server has stopped. Leave the demo."));
    if (status->advice)
        return g_strdup(_(status->advice));
    if (qp_instrument_is_demo(instrument))
        return g_strdup(_("Made-up music on a private server. Nothing reaches a loudspeaker."));
    return describe_inputs(instrument, qp_signal_status_inputs(instrument, self->runner));
}

/* A page that analyses has warnings of its own, which count from its own start. */
static void show_doubt(QpStatusBar *self)
{
    QpLosses losses = qp_reader_losses(qp_instrument_reader(self->instrument));
    g_autoptr(GString) causes = g_string_new(NULL);
    if (losses.n_dropouts)
        g_string_append_printf(causes, "%s\n", qp_warning_text(QP_WARNING_DROPOUT));
    if (losses.n_invalid)
        g_string_append_printf(causes, "%s\n", qp_warning_text(QP_WARNING_INVALID_SAMPLES));
    gtk_widget_set_visible(self->doubt, causes->len > 0 && !self->runner);
    g_string_append(causes, _("Reset the meters to start afresh."));
    qp_show_tooltip(self->doubt, causes->str);
}

static const QpSignalStatus file = {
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

static const QpSignalStatus unsimulated = {
    .style = "live",
    .title = N_("File"),
    .advice = N_("This link works on your files. The demo plays no part in it."),
};

/* The Bench has its own choice of equipment, and two on one page would be one too many. */
static const QpEquipmentType *benched(QpStatusBar *self)
{
    return self->is_over_bench ? qp_bench_demo_equipment(self->instrument) : NULL;
}

/* Equipment is silent until the generator is started, and there is nothing wrong with that. */
static QpSignalStatus look(QpStatusBar *self)
{
    if (self->runner && qp_analysis_runner_file(self->runner))
        return file;
    QpInstrument *instrument = self->instrument;
    if (self->is_over_bench && qp_instrument_is_demo(instrument) && !benched(self))
        return unsimulated;
    const QpEquipmentType *equipment =
        benched(self) ? benched(self) : qp_instrument_equipment(instrument);
    const QpSignalStatus *status = qp_signal_status_of(instrument, self->runner);
    if (!equipment || (status->is_silent ? has_sent_tone(qp_instrument_generator(instrument))
                                         : status->advice != NULL))
        return *status;
    return (QpSignalStatus){
        .style = "live", .title = N_("Simulated"), .advice = equipment->planted};
}

static void on_changed(QpStatusBar *self)
{
    QpInstrument *instrument = self->instrument;
    const QpSignalStatus status = look(self);
    gboolean is_demo = qp_instrument_is_demo(instrument);
    g_autofree char *detail = describe(self, &status);
    gtk_widget_set_css_classes(GTK_WIDGET(self), (const char *[]){"horizontal", status.style,
                                                                  is_demo ? "demo" : NULL, NULL});
    gtk_image_set_from_icon_name(self->icon, status.icon_name);
    gtk_label_set_text(self->title,
                       is_demo && !status.advice ? _("Not your signal") : _(status.title));
    gtk_label_set_text(self->detail, detail);
    gtk_label_set_single_line_mode(self->detail, !is_demo);
    gtk_label_set_wrap(self->detail, is_demo);
    gtk_label_set_lines(self->detail, is_demo ? 2 : -1);
    qp_show_tooltip(self->detail, detail);
    gtk_widget_set_visible(self->connect, status.needs_connecting);
    gtk_widget_set_visible(self->demo, is_demo);
    gtk_widget_set_visible(self->chooser, is_demo && !self->is_over_bench);
    show_doubt(self);
}

GtkWidget *qp_status_bar_new(QpInstrument *instrument)
{
    QpStatusBar *self = g_object_new(qp_status_bar_get_type(), NULL);
    GSettings *settings = qp_instrument_settings(instrument);
    g_settings_bind(settings, "full-screen", self->leave_full_screen, "visible",
                    G_SETTINGS_BIND_GET);
    self->instrument = instrument;
    self->chooser = qp_demo_chooser_new(instrument);
    gtk_box_insert_child_after(GTK_BOX(self), self->chooser, self->connect);
    qp_connect(qp_instrument_generator(instrument), "changed", on_changed, self);
    qp_connect(settings, "changed::bench-link", on_changed, self);
    qp_connect(settings, "changed::bench-simulated", on_changed, self);
    on_changed(self);
    return GTK_WIDGET(self);
}

void qp_status_bar_set_page(GtkWidget *bar, QpAnalysisRunner *runner, gboolean is_bench)
{
    QpStatusBar *self = QP_STATUS_BAR(bar);
    g_set_weak_pointer(&self->runner, runner);
    self->is_over_bench = is_bench;
    on_changed(self);
}

static void qp_status_bar_dispose(GObject *object)
{
    g_clear_weak_pointer(&QP_STATUS_BAR(object)->runner);
    G_OBJECT_CLASS(qp_status_bar_parent_class)->dispose(object);
}

static void qp_status_bar_class_init(QpStatusBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qp_status_bar_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "signalstatus");
    QP_SET_TEMPLATE(class, QpStatusBar, "status-bar.ui", QP_CHILD(icon), QP_CHILD(title),
                    QP_CHILD(detail), QP_CHILD(connect), QP_CHILD(doubt), QP_CHILD(demo),
                    QP_CHILD(leave_full_screen));
}
