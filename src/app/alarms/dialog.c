/* The alarms' own window: the list of events, and the settings. */
#include "app/alarms/alarms.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/file_chooser.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/error.h"
#include "dsp/roles.h"
#include "model/alarm_settings.h"
#include "monitor/alarm_command.h"

struct _QpAlarmDialog {
    AdwWindow parent;
    QpAlarmController *controller;
    GtkSwitch *on;
    AdwViewStack *views;
    GtkStack *events_stage;
    GtkListView *events;
    GtkGrid *rules;
    GtkCheckButton *notifications;
    GtkAdjustment *interval;
    GtkEditable *layout, *log, *command;
    GtkLabel *problem;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpAlarmDialog, qp_alarm_dialog, ALARM_DIALOG, AdwWindow,
                                ADW_TYPE_WINDOW)

typedef struct {
    GSettings *settings;
    QpAlarm alarm;
    GtkCheckButton *on;
    GtkAdjustment *figures[QP_N_ALARM_FIGURES];
} Row;

static void save_rule(Row *row)
{
    QpAlarmRule rule = {.on = gtk_check_button_get_active(row->on)};
    for (unsigned f = 0; f < QP_N_ALARM_FIGURES; f++)
        rule.figures[f] = gtk_adjustment_get_value(row->figures[f]);
    qp_alarm_settings_save_rule(row->settings, row->alarm, &rule);
}

static GtkAdjustment *add_figure(GtkGrid *grid, int column, int top, const QpAlarmRange *range,
                                 double value, const char *name)
{
    double step = *range->unit ? 0.5 : 0.05;
    GtkAdjustment *figure = gtk_adjustment_new(value, range->low, range->high, step, 10 * step, 0);
    GtkWidget *spin =
        g_object_new(GTK_TYPE_SPIN_BUTTON, "adjustment", figure, "digits", *range->unit ? 1 : 2,
                     "width-chars", 6, "max-width-chars", 6, "xalign", 1.0, "valign",
                     GTK_ALIGN_CENTER, "update-policy", GTK_UPDATE_IF_VALID, NULL);
    g_autofree char *label = g_strjoin(" ", name, range->unit, NULL);
    qp_set_accessible_name(spin, label);
    gtk_grid_attach(grid, spin, 1 + 2 * column, top, 1, 1);
    gtk_grid_attach(grid, qp_label_new(range->unit, "unit"), 2 + 2 * column, top, 1, 1);
    return figure;
}

static GtkCheckButton *add_check(GtkGrid *grid, int top, const QpAlarmType *type, gboolean on)
{
    GtkWidget *words =
        qp_box_new(GTK_ORIENTATION_VERTICAL, 0, NULL, qp_label_new(_(type->name), "heading"),
                   qp_label_new(_(type->condition), "note"), NULL);
    GtkWidget *check =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "child", words, "active", on, "hexpand", TRUE, NULL);
    qp_set_accessible_name(check, _(type->name));
    gtk_grid_attach(grid, check, 0, top, 1, 1);
    return GTK_CHECK_BUTTON(check);
}

static void add_row(GtkGrid *grid, GSettings *settings, QpAlarm alarm, const QpAlarmRule *rule)
{
    const QpAlarmType *type = &qp_alarm_types[alarm];
    int top = 1 + (int)alarm;
    Row *row = g_new(Row, 1);
    *row = (Row){settings, alarm, .on = add_check(grid, top, type, rule->on)};
    g_object_set_data_full(G_OBJECT(grid), type->id, row, g_free);
    g_signal_connect_swapped(row->on, "toggled", G_CALLBACK(save_rule), row);
    for (int f = 0; f < QP_N_ALARM_FIGURES; f++) {
        g_autofree char *name = g_strjoin(", ", _(type->name), _(qp_alarm_figure_names[f]), NULL);
        row->figures[f] = add_figure(grid, f, top, &type->figures[f], rule->figures[f], name);
        g_signal_connect_swapped(row->figures[f], "value-changed", G_CALLBACK(save_rule), row);
    }
}

/* A row of controls for each alarm. Each change is saved at once. */
static void fill_rules(GtkGrid *grid, GSettings *settings)
{
    QpAlarmSettings alarms = qp_alarm_settings_load(settings);
    for (int f = 0; f < QP_N_ALARM_FIGURES; f++)
        gtk_grid_attach(grid, qp_label_new(_(qp_alarm_figure_names[f]), "note"), 1 + 2 * f, 0, 2,
                        1);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        add_row(grid, settings, a, &alarms.rules[a]);
    const char *name = _("Loudness target");
    gtk_grid_attach(grid, qp_label_new(name, "target"), 0, QP_N_ALARMS + 1, 1, 1);
    GtkAdjustment *target =
        add_figure(grid, 0, QP_N_ALARMS + 1, &qp_alarm_target, alarms.target_lufs, name);
    g_settings_bind(settings, "alarm-target", target, "value", G_SETTINGS_BIND_DEFAULT);
}

typedef struct {
    const char *key;
    size_t entry_offset;
    gboolean (*check)(const char *text, GError **error);
} Field;

static gboolean check_layout(const char *text, GError **error)
{
    QpRole roles[QP_MAX_CHANNELS];
    return qp_roles_parse(roles, text, error) > 0;
}

static gboolean check_log(const char *text, GError **error)
{
    return g_path_is_absolute(text) ||
           qp_usage_error(error, _("Give the log’s whole path, beginning with “/”."));
}

static gboolean check_command(const char *text, GError **error)
{
    g_autoptr(QpAlarmCommand) command = qp_alarm_command_new(text, error);
    return command != NULL;
}

static const Field fields[] = {
    {"alarm-layout", offsetof(QpAlarmDialog, layout), check_layout},
    {"alarm-log", offsetof(QpAlarmDialog, log), check_log},
    {"alarm-command", offsetof(QpAlarmDialog, command), check_command},
};

static GtkEditable *entry_of(QpAlarmDialog *self, const Field *field)
{
    return G_STRUCT_MEMBER(GtkEditable *, self, field->entry_offset);
}

/* Text that is refused stays, marked, and the old setting stays in force. */
static void commit_field(QpAlarmDialog *self, const Field *field, GString *problems)
{
    GSettings *settings = qp_alarm_controller_settings(self->controller);
    GtkEditable *entry = entry_of(self, field);
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
    g_autofree char *saved = g_settings_get_string(settings, field->key);
    g_autoptr(GError) error = NULL;
    if (!g_str_equal(text, saved) && (!*text || field->check(text, &error)))
        g_settings_set_string(settings, field->key, text);
    qp_set_style(entry, "error", error != NULL);
    if (error)
        g_string_append_printf(problems, "%s%s", problems->len ? "\n" : "", error->message);
}

static void commit(QpAlarmDialog *self)
{
    if (!self->controller)
        return;
    g_autoptr(GString) problems = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        commit_field(self, &fields[i], problems);
    qp_show_text(self->problem, problems->str);
}

static void set_up_field(QpAlarmDialog *self, const Field *field)
{
    GtkEditable *entry = entry_of(self, field);
    g_autofree char *saved =
        g_settings_get_string(qp_alarm_controller_settings(self->controller), field->key);
    gtk_editable_set_text(entry, saved);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), self);
    gtk_widget_add_controller(GTK_WIDGET(entry), focus);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(commit), self);
}

static void on_log_chosen(gpointer data, const char *path)
{
    QpAlarmDialog *self = data;
    if (!path || !self->controller)
        return;
    g_autofree char *valid = g_utf8_make_valid(path, -1);
    gtk_editable_set_text(self->log, valid);
    commit(self);
}

static void on_choose_log(QpAlarmDialog *self)
{
    static const QpPathQuestion question = {
        GTK_FILE_CHOOSER_ACTION_SAVE, N_("Append the Log to a File"), .accept = N_("_Choose")};
    qp_ask_path(GTK_WIDGET(self), &question, "quasipeak.jsonl", on_log_chosen, self);
}

static void on_bind_event(QpAlarmDialog *self, GtkListItem *item)
{
    const QpListedEvent *event = qp_listed_event(gtk_list_item_get_item(item));
    GtkWidget *clock = qp_label_new(event->clock, "clock"), *text = qp_label_new(event->text, NULL);
    GtkWidget *mark = g_object_new(GTK_TYPE_IMAGE, "icon-name",
                                   event->is_fault ? "quasipeak-wrong-symbolic" : NULL,
                                   "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    g_object_set(text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    gtk_list_item_set_child(item,
                            qp_box_new(GTK_ORIENTATION_HORIZONTAL, 12,
                                       event->is_fault ? "fault" : NULL, clock, mark, text, NULL));
}

static void on_clear(QpAlarmDialog *self)
{
    qp_alarm_controller_clear_events(self->controller);
}

static void on_changed(QpAlarmDialog *self)
{
    gboolean has_events =
        g_list_model_get_n_items(qp_alarm_controller_events(self->controller)) > 0;
    gtk_stack_set_visible_child_name(self->events_stage, has_events ? "list" : "empty");
}

static void on_show(QpAlarmDialog *self)
{
    adw_view_stack_set_visible_child_name(
        self->views, qp_alarm_controller_is_on(self->controller) ? "events" : "settings");
    if (g_list_model_get_n_items(qp_alarm_controller_events(self->controller)) > 0)
        gtk_widget_activate_action(GTK_WIDGET(self->events), "list.scroll-to-item", "u", 0);
}

static gboolean on_close_request(QpAlarmDialog *self)
{
    gtk_root_set_focus(GTK_ROOT(self), NULL); /* which enters a figure that is still being typed */
    qp_alarm_controller_mark_seen(self->controller);
    return GDK_EVENT_PROPAGATE;
}

GtkWindow *qp_alarm_dialog_new(GtkWindow *parent, QpAlarmController *controller)
{
    QpAlarmDialog *self = g_object_new(qp_alarm_dialog_get_type(), "transient-for", parent, NULL);
    GSettings *settings = qp_alarm_controller_settings(controller);
    self->controller = g_object_ref(controller);
    g_settings_bind(settings, "alarms", self->on, "active", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "alarm-notifications", self->notifications, "active",
                    G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "alarm-log-interval", self->interval, "value",
                    G_SETTINGS_BIND_DEFAULT);
    fill_rules(self->rules, settings);
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        set_up_field(self, &fields[i]);
    g_autoptr(GtkNoSelection) events =
        gtk_no_selection_new(g_object_ref(qp_alarm_controller_events(controller)));
    gtk_list_view_set_model(self->events, GTK_SELECTION_MODEL(events));
    qp_connect(controller, "changed", on_changed, self);
    on_changed(self);
    return GTK_WINDOW(self);
}

static void qp_alarm_dialog_dispose(GObject *object)
{
    g_clear_object(&QP_ALARM_DIALOG(object)->controller);
    G_OBJECT_CLASS(qp_alarm_dialog_parent_class)->dispose(object);
}

static void qp_alarm_dialog_class_init(QpAlarmDialogClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qp_alarm_dialog_dispose;
    QP_SET_TEMPLATE(class, QpAlarmDialog, "alarm-dialog.ui", QP_CHILD(on), QP_CHILD(views),
                    QP_CHILD(events_stage), QP_CHILD(events), QP_CHILD(rules),
                    QP_CHILD(notifications), QP_CHILD(interval), QP_CHILD(layout), QP_CHILD(log),
                    QP_CHILD(command), QP_CHILD(problem), QP_HANDLER(on_bind_event),
                    QP_HANDLER(on_choose_log), QP_HANDLER(on_clear), QP_HANDLER(on_show),
                    QP_HANDLER(on_close_request));
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                        NULL);
}
