/* The content of the connections panel: our channels above, the server's ports below. */
#include "app/connections/panel.h"

#include <glib/gi18n.h>

#include "app/connections/parts.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "draw/text.h"
#include "report/level_text.h"

enum {
    LEVEL_INTERVAL_MS = 250
};

struct _QpConnectionsPanel {
    GtkBox parent;
    QpPatchbay patchbay;
    guint64 graph_serial;
    gboolean is_stale; /* a request has ended, and the view that follows it is yet to be read */
    guint level_id;    /* 0 while the panel is hidden */
    gboolean is_updating;

    GtkLabel *title;
    GtkSpinButton *count;
    GtkListBox *channels;
    GtkLabel *ports_title;
    GtkEditable *search;
    GtkListBox *ports;
    GtkLabel *no_ports;
    GtkLabel *calibration;
    GtkLabel *failure;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpConnectionsPanel, qp_connections_panel, CONNECTIONS_PANEL, GtkBox,
                                GTK_TYPE_BOX)

static const char *why_no_ports(QpConnectionsPanel *self)
{
    if (qp_instrument_status(self->patchbay.instrument).state != QP_SERVER_RUNNING)
        return _("There is no JACK server. Its ports appear here when one starts.");
    if (self->patchbay.ports->len > 0)
        return _("No port matches the search.");
    return self->patchbay.direction == QP_INPUT
               ? _("Nothing on the server sends audio. Start a player, and it appears here.")
               : _("Nothing on the server receives audio.");
}

static void show_ports(QpConnectionsPanel *self)
{
    unsigned number = self->patchbay.chosen + 1;
    g_autofree char *title = self->patchbay.direction == QP_INPUT
                                 ? g_strdup_printf(_("Source of input %u"), number)
                                 : g_strdup_printf(_("Destinations of output %u"), number);
    gtk_label_set_text(self->ports_title, title);
    gtk_label_set_text(self->no_ports, why_no_ports(self));
    qp_port_rows_update(self->ports, &self->patchbay);
    gtk_list_box_invalidate_filter(self->ports);
}

static void show_calibration(QpConnectionsPanel *self)
{
    QpPatchbay *patchbay = &self->patchbay;
    const char *const *ports =
        qp_instrument_peers(patchbay->instrument, patchbay->direction, patchbay->chosen);
    g_autofree char *text = qp_typeset(qp_format_calibration(
        qp_instrument_calibration(patchbay->instrument, patchbay->direction, patchbay->chosen)));
    gtk_label_set_text(self->calibration, ports[0] ? text : _("Connect a port to calibrate it."));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "patch.calibrate", ports[0] != NULL);
}

static void show_count(QpConnectionsPanel *self)
{
    unsigned n_metered = qp_instrument_n_metered_inputs(self->patchbay.instrument);
    g_autofree char *tip =
        g_strdup_printf(_("The number of inputs. The meters use %u."), n_metered);
    gtk_spin_button_set_range(self->count, MAX(n_metered, 1), QP_MAX_CHANNELS);
    gtk_spin_button_set_value(self->count, self->patchbay.n_channels);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->count), tip);
}

static void update(QpConnectionsPanel *self)
{
    QpPatchbay *patchbay = &self->patchbay;
    self->is_updating = TRUE;
    self->graph_serial = qp_instrument_status(patchbay->instrument).graph_serial;
    qp_patchbay_read(patchbay);
    show_count(self);
    qp_channel_rows_update(self->channels, patchbay);
    qp_channel_rows_show_levels(self->channels, patchbay);
    show_ports(self);
    gboolean has_connections = FALSE;
    for (unsigned c = 0; c < patchbay->n_channels; c++)
        has_connections |= patchbay->peers[c][0] != NULL;
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "patch.disconnect-all", has_connections);
    show_calibration(self);
    self->is_updating = FALSE;
}

static void on_instrument_changed(QpConnectionsPanel *self)
{
    QpEngineStatus status = qp_instrument_status(self->patchbay.instrument);
    if (self->level_id &&
        (status.graph_serial != self->graph_serial || self->is_stale || !status.client_name))
        update(self);
    self->is_stale &= qp_instrument_is_busy(self->patchbay.instrument);
}

static gboolean on_level_due(gpointer data)
{
    QpConnectionsPanel *self = data;
    qp_channel_rows_show_levels(self->channels, &self->patchbay);
    return G_SOURCE_CONTINUE;
}

static void on_patched(QpConnectionsPanel *self, const char *failure)
{
    qp_show_text(self->failure, failure);
    self->is_stale = TRUE;
}

static void on_toggle(GtkWidget *widget, const char *action, GVariant *port)
{
    qp_patchbay_toggle(&QP_CONNECTIONS_PANEL(widget)->patchbay, g_variant_get_bytestring(port));
}

static void on_connect_client(GtkWidget *widget, const char *action, GVariant *client)
{
    qp_patchbay_connect_client(&QP_CONNECTIONS_PANEL(widget)->patchbay,
                               g_variant_get_bytestring(client));
}

static void on_disconnect(GtkWidget *widget, const char *action, GVariant *channel)
{
    qp_patchbay_disconnect(&QP_CONNECTIONS_PANEL(widget)->patchbay, g_variant_get_uint32(channel),
                           1);
}

static void focus_chosen(QpConnectionsPanel *self)
{
    GtkListBoxRow *chosen = gtk_list_box_get_selected_row(self->channels);
    if (chosen)
        gtk_widget_grab_focus(GTK_WIDGET(chosen));
}

static void on_disconnect_all(GtkWidget *widget, const char *action, GVariant *unused)
{
    focus_chosen(QP_CONNECTIONS_PANEL(widget)); /* its button is about to be disabled */
    qp_patchbay_disconnect(&QP_CONNECTIONS_PANEL(widget)->patchbay, 0, QP_MAX_CHANNELS);
}

static void close_popover(QpConnectionsPanel *self)
{
    GtkWidget *popover = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_POPOVER);
    if (popover)
        gtk_popover_popdown(GTK_POPOVER(popover));
}

static void on_calibrate(GtkWidget *widget, const char *action, GVariant *unused)
{
    QpPatchbay *patchbay = &QP_CONNECTIONS_PANEL(widget)->patchbay;
    close_popover(QP_CONNECTIONS_PANEL(widget));
    qp_calibration_dialog_open(GTK_WINDOW(gtk_widget_get_root(widget)), patchbay->instrument,
                               patchbay->direction, patchbay->chosen);
}

static void on_count_changed(QpConnectionsPanel *self)
{
    if (self->is_updating)
        return;
    qp_instrument_choose_n_inputs(self->patchbay.instrument,
                                  (unsigned)gtk_spin_button_get_value_as_int(self->count));
    on_patched(self, NULL);
    update(self);
}

static void on_channel_selected(QpConnectionsPanel *self, GtkListBoxRow *row)
{
    if (self->is_updating || !row || !self->level_id)
        return;
    self->patchbay.chosen = (unsigned)gtk_list_box_row_get_index(row);
    show_ports(self);
    show_calibration(self);
}

static void on_port_activated(QpConnectionsPanel *self, GtkListBoxRow *row)
{
    if (qp_port_row_fold(row))
        show_ports(self);
}

/* The entry keeps Escape to itself, which would leave no way out of a popover. */
static void on_search_stopped(QpConnectionsPanel *self)
{
    if (!*gtk_editable_get_text(self->search))
        close_popover(self);
    gtk_editable_set_text(self->search, "");
}

static void on_search_changed(QpConnectionsPanel *self)
{
    gtk_list_box_invalidate_filter(self->ports);
}

static gboolean is_found(GtkListBoxRow *row, gpointer data)
{
    QpConnectionsPanel *self = data;
    return qp_port_row_matches(row, &self->patchbay, gtk_editable_get_text(self->search));
}

GtkWidget *qp_connections_panel_new(QpInstrument *instrument, QpDirection direction)
{
    QpConnectionsPanel *self = g_object_new(qp_connections_panel_get_type(), NULL);
    self->patchbay = (QpPatchbay){.instrument = g_object_ref(instrument), .direction = direction};
    gtk_label_set_text(self->title, direction == QP_INPUT ? _("Inputs") : _("Outputs"));
    gtk_widget_set_visible(GTK_WIDGET(self->count), direction == QP_INPUT);
    gtk_list_box_set_filter_func(self->ports, is_found, self, NULL);
    qp_connect(instrument, "changed", on_instrument_changed, self);
    qp_connect(instrument, "patched", on_patched, self);
    return GTK_WIDGET(self);
}

static void qp_connections_panel_map(GtkWidget *widget)
{
    QpConnectionsPanel *self = QP_CONNECTIONS_PANEL(widget);
    self->level_id = g_timeout_add(LEVEL_INTERVAL_MS, on_level_due, self);
    gtk_widget_set_visible(GTK_WIDGET(self->failure), FALSE);
    update(self);
    GTK_WIDGET_CLASS(qp_connections_panel_parent_class)->map(widget);
    focus_chosen(self);
}

static void qp_connections_panel_unmap(GtkWidget *widget)
{
    g_clear_handle_id(&QP_CONNECTIONS_PANEL(widget)->level_id, g_source_remove);
    GTK_WIDGET_CLASS(qp_connections_panel_parent_class)->unmap(widget);
}

/* Tab leaves a list, where GTK would visit each of hundreds of rows. The arrows move within it. */
static gboolean qp_connections_panel_focus(GtkWidget *widget, GtkDirectionType direction)
{
    QpConnectionsPanel *self = QP_CONNECTIONS_PANEL(widget);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));
    GtkWidget *list = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_LIST_BOX) : NULL;
    gboolean in_channels = list == GTK_WIDGET(self->channels);
    gboolean in_ports = list == GTK_WIDGET(self->ports);
    if ((in_channels && direction == GTK_DIR_TAB_FORWARD) ||
        (in_ports && direction == GTK_DIR_TAB_BACKWARD))
        return gtk_widget_grab_focus(GTK_WIDGET(self->search));
    if (in_channels && direction == GTK_DIR_TAB_BACKWARD)
        return gtk_widget_child_focus(gtk_widget_get_first_child(widget), direction);
    return GTK_WIDGET_CLASS(qp_connections_panel_parent_class)->focus(widget, direction);
}

static void qp_connections_panel_finalize(GObject *object)
{
    QpConnectionsPanel *self = QP_CONNECTIONS_PANEL(object);
    qp_patchbay_clear(&self->patchbay);
    g_object_unref(self->patchbay.instrument);
    G_OBJECT_CLASS(qp_connections_panel_parent_class)->finalize(object);
}

static void qp_connections_panel_class_init(QpConnectionsPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qp_connections_panel_finalize;
    widget->focus = qp_connections_panel_focus;
    widget->map = qp_connections_panel_map;
    widget->unmap = qp_connections_panel_unmap;
    gtk_widget_class_install_action(widget, "patch.toggle", "ay", on_toggle);
    gtk_widget_class_install_action(widget, "patch.connect-client", "ay", on_connect_client);
    gtk_widget_class_install_action(widget, "patch.disconnect", "u", on_disconnect);
    gtk_widget_class_install_action(widget, "patch.disconnect-all", NULL, on_disconnect_all);
    gtk_widget_class_install_action(widget, "patch.calibrate", NULL, on_calibrate);
    QP_SET_TEMPLATE(class, QpConnectionsPanel, "connections.ui", QP_CHILD(title), QP_CHILD(count),
                    QP_CHILD(channels), QP_CHILD(ports_title), QP_CHILD(search), QP_CHILD(ports),
                    QP_CHILD(no_ports), QP_CHILD(calibration), QP_CHILD(failure),
                    QP_HANDLER(on_count_changed), QP_HANDLER(on_channel_selected),
                    QP_HANDLER(on_port_activated), QP_HANDLER(on_search_changed),
                    QP_HANDLER(on_search_stopped));
}
