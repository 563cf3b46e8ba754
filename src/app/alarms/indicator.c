/* The alarms in the window: a bar over every page, a bell, and their actions. */
#include "app/alarms/alarms.h"

#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/actions.h"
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

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpAlarmBar, qp_alarm_bar, ALARM_BAR, GtkBox, GTK_TYPE_BOX)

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
}

static void on_show_alarms(QpAlarmBar *self)
{
    if (!self->dialog)
        self->dialog = qp_alarm_dialog_new(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                                           self->controller);
    qp_alarm_controller_mark_seen(self->controller);
    gtk_window_present(self->dialog);
}

GtkWidget *qp_alarm_bar_new(QpAlarmController *controller, GtkBox *bell_holder)
{
    static const QpAction show = {"show-alarms", G_CALLBACK(on_show_alarms), .key = "<Control>m"};
    QpAlarmBar *self = g_object_new(qp_alarm_bar_get_type(), NULL);
    self->controller = controller;
    gtk_box_append(bell_holder, self->button);
    qp_add_actions(&show, 1, self);
    qp_connect(controller, "changed", on_changed, self);
    on_changed(self);
    return GTK_WIDGET(self);
}

static void qp_alarm_bar_class_init(QpAlarmBarClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "alarmbar");
    QP_SET_TEMPLATE(class, QpAlarmBar, "alarm-bar.ui", QP_CHILD(alarm), QP_CHILD(faults),
                    QP_CHILD(warning), QP_CHILD(troubles), QP_CHILD(button), QP_CHILD(bell),
                    QP_CHILD(count));
}
