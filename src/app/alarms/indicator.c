/* The alarms in the window: a bar over every page, a bell, and their actions. */
#include "app/alarms/indicator.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/alarms/dialog.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"

enum {
    MOST_COUNTED = 99
};

struct _QpAlarmBar {
    GtkBox parent;
    QpAlarmController *controller;
    GtkWindow *dialog; /* NULL until it is first shown */
    GtkWidget *alarm;
    GtkLabel *faults;
    GtkWidget *warning;
    GtkLabel *troubles;
    GtkWidget *button;
    GtkImage *bell;
    GtkLabel *count;
};

QP_DEFINE_TEMPLATE_TYPE(QpAlarmBar, qp_alarm_bar, GTK_TYPE_BOX)

static guint changed_signal;

static void show_text(GtkWidget *row, GtkLabel *label, char *text)
{
    gtk_label_set_text(label, text);
    qp_show_tooltip(label, text);
    gtk_widget_set_visible(row, *text != 0);
    g_free(text);
}

static void show_button(QpAlarmBar *self)
{
    gboolean is_on = qp_alarm_controller_is_on(self->controller);
    unsigned n_unseen = qp_alarm_controller_n_unseen(self->controller);
    g_autofree char *count =
        g_strdup_printf("%u%s", MIN(n_unseen, MOST_COUNTED), n_unseen > MOST_COUNTED ? "+" : "");
    g_autofree char *news = g_strdup_printf(
        ngettext("%u new alarm (Ctrl+M)", "%u new alarms (Ctrl+M)", n_unseen), n_unseen);
    const char *state = is_on ? _("Alarms are on (Ctrl+M)") : _("Alarms are off (Ctrl+M)");
    gtk_image_set_from_icon_name(self->bell,
                                 is_on ? "quasipeak-bell-symbolic" : "quasipeak-no-bell-symbolic");
    gtk_label_set_text(self->count, count);
    gtk_widget_set_visible(GTK_WIDGET(self->count), n_unseen > 0);
    qp_show_tooltip(self->button, n_unseen ? news : state);
    qp_set_accessible_name(self->button, n_unseen ? news : state);
}

static void on_changed(QpAlarmBar *self)
{
    show_text(self->alarm, self->faults, qp_alarm_controller_faults(self->controller));
    show_text(self->warning, self->troubles, qp_alarm_controller_troubles(self->controller));
    show_button(self);
    g_signal_emit(self, changed_signal, 0);
}

static void on_show_alarms(QpAlarmBar *self)
{
    if (!self->dialog)
        self->dialog = qp_alarm_dialog_new(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                                           self->controller);
    qp_alarm_controller_mark_seen(self->controller);
    gtk_window_present(self->dialog);
}

static void add_actions(QpAlarmBar *self, GtkApplication *application)
{
    g_autoptr(GAction) on =
        g_settings_create_action(qp_alarm_controller_settings(self->controller), "alarms");
    g_autoptr(GSimpleAction) show = g_simple_action_new("show-alarms", NULL);
    qp_connect(show, "activate", on_show_alarms, self);
    g_action_map_add_action(G_ACTION_MAP(application), on);
    g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(show));
    gtk_application_set_accels_for_action(application, "app.show-alarms",
                                          (const char *[]){"<Control>m", NULL});
}

QpAlarmBar *qp_alarm_bar_new(GtkApplication *application, QpInstrument *instrument)
{
    QpAlarmBar *self = g_object_new(QP_TYPE_ALARM_BAR, NULL);
    self->controller = qp_alarm_controller_new(instrument);
    add_actions(self, application);
    qp_connect(application, "shutdown", qp_alarm_controller_close, self->controller);
    g_signal_connect_swapped(self->controller, "changed", G_CALLBACK(on_changed), self);
    on_changed(self);
    return self;
}

GtkWidget *qp_alarm_bar_button(QpAlarmBar *self)
{
    return self->button;
}

gboolean qp_alarm_bar_is_alarmed(QpAlarmBar *self)
{
    return gtk_widget_get_visible(self->alarm);
}

static void qp_alarm_bar_dispose(GObject *object)
{
    QpAlarmBar *self = QP_ALARM_BAR(object);
    if (self->controller) {
        g_signal_handlers_disconnect_by_data(self->controller, self);
        qp_alarm_controller_close(self->controller);
    }
    g_clear_object(&self->controller);
    G_OBJECT_CLASS(qp_alarm_bar_parent_class)->dispose(object);
}

static void qp_alarm_bar_class_init(QpAlarmBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qp_alarm_bar_dispose;
    changed_signal = qp_class_add_signal(class, "changed", G_TYPE_NONE);
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "alarmbar");
    QP_SET_TEMPLATE(class, QpAlarmBar, "alarm-bar.ui", QP_CHILD(alarm), QP_CHILD(faults),
                    QP_CHILD(warning), QP_CHILD(troubles), QP_CHILD(button), QP_CHILD(bell),
                    QP_CHILD(count));
}
