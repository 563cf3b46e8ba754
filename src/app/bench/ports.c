/* The Bench's patch: a send and a return for each channel. */
#include "app/bench/panels.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "model/bench/settings.h"

struct _QpBenchPorts {
    GtkGrid parent;
    QpInstrument *instrument;
    GtkWidget *sends, *returns, *numbers[QP_MAX_CHANNELS], *notice;
    GtkWidget *buttons[2][QP_MAX_CHANNELS]; /* by QpDirection; made as they are needed */
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpBenchPorts, qp_bench_ports, BENCH_PORTS, GtkGrid, GTK_TYPE_GRID)

static const struct {
    const char *head;
    int column;
} sides[] = {
    [QP_OUTPUT] = {N_("Send to"), 1},
    [QP_INPUT] = {N_("Return from"), 2},
};

static gboolean has_server(QpBenchPorts *self)
{
    return qp_instrument_status(self->instrument).state == QP_SERVER_RUNNING;
}

static void on_choose(GtkWidget *widget, const char *action, GVariant *choice)
{
    unsigned direction, channel;
    const char *port;
    g_variant_get(choice, "(uu&s)", &direction, &channel, &port);
    qp_bench_choose_port(QP_BENCH_PORTS(widget)->instrument, direction, channel, port);
}

/* A menu takes an underscore for a mnemonic. */
static void offer(GMenu *menu, QpDirection direction, unsigned channel, const char *port)
{
    g_autoptr(GString) label = g_string_new(port);
    g_string_replace(label, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, "ports.choose", "(uus)", direction, channel, port);
    g_menu_append_item(menu, item);
}

static void fill_menu(GtkMenuButton *button, gpointer data)
{
    QpBenchPorts *self = data;
    int column, row;
    gtk_grid_query_child(GTK_GRID(self), GTK_WIDGET(button), &column, &row, NULL, NULL);
    QpDirection direction = column == sides[QP_INPUT].column ? QP_INPUT : QP_OUTPUT;
    g_autoptr(GMenu) menu = g_menu_new();
    const QpServerView *view = qp_instrument_view(self->instrument);
    const GPtrArray *ports = view->ports[direction];
    for (unsigned i = 0; i < ports->len; i++) {
        const QpPortInfo *port = ports->pdata[i];
        if (!g_str_equal(port->client, view->status.client_name) &&
            g_utf8_validate(port->name, -1, NULL))
            offer(menu, direction, (unsigned)row - 1, port->name);
    }
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
        g_menu_append(menu, _("The server has no such ports"), "ports.nothing");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void add_row(QpBenchPorts *self, unsigned channel)
{
    g_autofree char *number = g_strdup_printf(_("Channel %u"), channel + 1);
    self->numbers[channel] = qp_label_new(number, "term");
    gtk_widget_set_size_request(self->numbers[channel], 96, -1);
    gtk_grid_attach(GTK_GRID(self), self->numbers[channel], 0, (int)channel + 1, 1, 1);
    for (size_t side = 0; side < G_N_ELEMENTS(sides); side++) {
        GtkWidget *text = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                       PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 24, NULL);
        GtkWidget *button = self->buttons[side][channel] = g_object_new(
            GTK_TYPE_MENU_BUTTON, "child", text, "always-show-arrow", TRUE, "hexpand", TRUE, NULL);
        g_autofree char *name = g_strjoin(", ", number, _(sides[side].head), NULL);
        qp_set_accessible_name(button, name);
        gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_menu, self, NULL);
        gtk_grid_attach(GTK_GRID(self), button, sides[side].column, (int)channel + 1, 1, 1);
    }
}

static void show_port(QpBenchPorts *self, QpDirection direction, GtkWidget *button,
                      const char *port)
{
    gboolean is_demo = qp_instrument_is_demo(self->instrument);
    gboolean is_there =
        is_demo || !*port || !qp_instrument_port_fault(self->instrument, direction, port);
    g_autofree char *missing = g_strdup_printf(_("Missing: %s"), port);
    const char *name = is_there ? port : missing;
    gtk_label_set_text(GTK_LABEL(gtk_menu_button_get_child(GTK_MENU_BUTTON(button))),
                       *port ? name : _("Choose a port"));
    qp_show_tooltip(button, *port ? name : NULL);
    gtk_widget_set_sensitive(button, !is_demo);
}

static void show_side(QpBenchPorts *self, QpDirection direction, unsigned n_channels)
{
    g_auto(GStrv) ports = qp_bench_ports(self->instrument, direction);
    gtk_widget_set_visible(direction == QP_INPUT ? self->returns : self->sends, n_channels > 0);
    for (unsigned c = 0; c < QP_MAX_CHANNELS && self->numbers[c]; c++) {
        gtk_widget_set_visible(self->buttons[direction][c], c < n_channels);
        if (c < n_channels)
            show_port(self, direction, self->buttons[direction][c], ports[c]);
    }
}

static void update(QpBenchPorts *self)
{
    QpLinkKind kind = qp_bench_link_kind(qp_instrument_settings(self->instrument));
    gboolean is_live = qp_link_is_live(kind);
    unsigned n_channels = is_live && has_server(self) ? qp_bench_n_channels(self->instrument) : 0;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        if (c < n_channels && !self->numbers[c])
            add_row(self, c);
        if (self->numbers[c])
            gtk_widget_set_visible(self->numbers[c], c < n_channels);
    }
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++)
        show_side(self, side, qp_link_types[kind].has_ports[side] ? n_channels : 0);
    gtk_widget_set_visible(self->notice, is_live && !has_server(self) &&
                                             qp_instrument_status(self->instrument).state !=
                                                 QP_SERVER_CONNECTING);
}

GtkWidget *qp_bench_ports_new(QpInstrument *instrument)
{
    QpBenchPorts *self = g_object_new(qp_bench_ports_get_type(), NULL);
    self->instrument = instrument;
    qp_connect(instrument, "changed", update, self);
    qp_connect(qp_instrument_settings(instrument), "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}

static void qp_bench_ports_class_init(QpBenchPortsClass *class)
{
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "ports.choose", "(uus)", on_choose);
    QP_SET_TEMPLATE(class, QpBenchPorts, "bench-ports.ui", QP_CHILD(sends), QP_CHILD(returns),
                    QP_CHILD(notice));
}
