/* The header's account of the server. It opens the connections panel. */
#include "app/header/parts.h"

#include <glib/gi18n.h>

#include "app/connections/panel.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "model/signal_status.h"

struct _QpServerButton {
    AdwBin parent;
    GtkMenuButton *button;
    GtkPopover *popover;
    GtkLabel *server;
    GtkLabel *faults;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpServerButton, qp_server_button, SERVER_BUTTON, AdwBin,
                                ADW_TYPE_BIN)

static char *describe_server(QpInstrument *instrument, const QpEngineStatus *status)
{
    if (status->state != QP_SERVER_RUNNING || status->stalled)
        return g_strdup(_(qp_signal_status_of(instrument, NULL)->title));
    const char *kind = qp_jack_is_pipewire() ? "PipeWire" : "JACK";
    /* Translators: the server, its sample rate and its period. */
    return g_strdup_printf(_("%s · %g kHz · %u frames"),
                           qp_instrument_is_demo(instrument) ? _("Demo") : kind,
                           status->rate_hz / 1000.0, status->period_frames);
}

static char *describe_faults(QpInstrument *instrument, const QpEngineStatus *status)
{
    if (status->state == QP_SERVER_ABSENT)
        return g_strdup(_("Waiting for one"));
    if (status->state == QP_SERVER_CONNECTING)
        return g_strdup(_("Waiting for an answer"));
    QpLosses losses = qp_reader_losses(qp_instrument_reader(instrument));
    gulong n_dropouts = losses.n_dropouts, n_invalid = losses.n_invalid;
    /* The demo's server waits for late clients, so its xruns mean nothing. */
    gulong n_xruns = qp_instrument_is_demo(instrument) ? 0 : status->n_xruns;
    GString *text = g_string_new(NULL);
    g_string_printf(text, ngettext("%lu dropout", "%lu dropouts", n_dropouts), n_dropouts);
    if (n_xruns)
        g_string_append_printf(g_string_append(text, " · "),
                               ngettext("%lu xrun", "%lu xruns", n_xruns), n_xruns);
    if (n_invalid)
        g_string_append_printf(g_string_append(text, " · "),
                               ngettext("%lu invalid sample", "%lu invalid samples", n_invalid),
                               n_invalid);
    return g_string_free(text, FALSE);
}

static void on_changed(QpInstrument *instrument, QpServerButton *self)
{
    QpEngineStatus status = qp_instrument_status(instrument);
    g_autofree char *server = describe_server(instrument, &status);
    g_autofree char *faults = describe_faults(instrument, &status);
    g_autofree char *both = g_strconcat(server, ". ", faults, NULL);
    gtk_label_set_text(self->server, server);
    gtk_label_set_text(self->faults, faults);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->button),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, both, -1);
    qp_set_style(self, "running", status.state == QP_SERVER_RUNNING && !status.stalled);
    QpLosses losses = qp_reader_losses(qp_instrument_reader(instrument));
    qp_set_style(self, "faulty", losses.n_dropouts || losses.n_invalid);
}

AdwBin *qp_server_button_new(QpInstrument *instrument)
{
    QpServerButton *self = g_object_new(qp_server_button_get_type(), NULL);
    gtk_popover_set_child(self->popover, qp_connections_panel_new(instrument, QP_INPUT));
    g_signal_connect_object(instrument, "changed", G_CALLBACK(on_changed), self, 0);
    on_changed(instrument, self);
    return ADW_BIN(self);
}

static void qp_server_button_class_init(QpServerButtonClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "serverbutton");
    QP_SET_TEMPLATE(class, QpServerButton, "server-button.ui", QP_CHILD(button), QP_CHILD(popover),
                    QP_CHILD(server), QP_CHILD(faults));
}
