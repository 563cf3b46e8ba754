/* The monitor as the window sees it. While alarms are off, it has no thread and no timer. */
#include "model/alarm_controller.h"

#include <glib/gi18n.h>

#include "model/alarm_outputs.h"
#include "model/alarm_settings.h"

enum {
    POLLS_PER_S = 4,
    SERVER = QP_N_ALARMS, /* its loss stands beside the alarms */
    N_FAULTS
};

static const char notification_id[] = "alarm";

struct _QpAlarmController {
    GObject parent;
    QpInstrument *instrument; /* NULL once closed */
    GSettings *settings;
    QpMonitor *monitor; /* NULL while alarms are off */
    gboolean is_demo;
    QpAlarmOutputs outputs;
    char *command_error;
    char *faults[N_FAULTS];
    GListStore *events;
    unsigned n_unseen;
    guint poll_id;
};

G_DEFINE_FINAL_TYPE(QpAlarmController, qp_alarm_controller, G_TYPE_OBJECT)

static guint changed_signal;

static void free_listed_event(gpointer data)
{
    QpListedEvent *event = data;
    g_free(event->clock);
    g_free(event->text);
    g_free(event);
}

const QpListedEvent *qp_listed_event(GObject *item)
{
    return g_object_get_data(item, "event");
}

static void list(QpAlarmController *self, const QpEvent *when, const char *text, gboolean is_fault)
{
    g_autoptr(GObject) item = g_object_new(G_TYPE_OBJECT, NULL);
    QpListedEvent event = {qp_event_clock(when), g_utf8_make_valid(text, -1), is_fault};
    g_object_set_data_full(item, "event", g_memdup2(&event, sizeof event), free_listed_event);
    g_list_store_insert(self->events, 0, item);
    if (g_list_model_get_n_items(G_LIST_MODEL(self->events)) > QP_EVENTS_KEPT)
        g_list_store_remove(self->events, QP_EVENTS_KEPT);
    self->n_unseen += is_fault;
    g_signal_emit(self, changed_signal, 0);
}

static void say(void *self, const char *text)
{
    list(self, &(QpEvent){.time_us = g_get_real_time()}, text, FALSE);
}

static char *join(char *const *texts, size_t n_texts, const char *separator)
{
    GString *all = g_string_new(NULL);
    for (size_t i = 0; i < n_texts; i++)
        if (texts[i])
            g_string_append_printf(all, "%s%s", all->len ? separator : "", texts[i]);
    return g_string_free(all, FALSE);
}

/* Each takes the place of the last, so that a night of alarms does not bury the desktop. */
static void notify(QpAlarmController *self, const QpEvent *event)
{
    if (!g_settings_get_boolean(self->settings, "alarm-notifications"))
        return;
    g_autofree char *text = qp_event_text(event);
    g_autofree char *clock = qp_event_clock(event);
    g_autoptr(GNotification) notification = g_notification_new(text);
    g_autofree char *body = self->is_demo ? g_strdup_printf(_("%s, in the demo"), clock) : NULL;
    g_notification_set_body(notification, body ? body : clock);
    g_notification_set_priority(notification, G_NOTIFICATION_PRIORITY_HIGH);
    g_notification_set_default_action(notification, "app.show-alarms");
    g_application_send_notification(g_application_get_default(), notification_id, notification);
}

static void heed(QpAlarmController *self, const QpEvent *event)
{
    qp_alarm_outputs_write(&self->outputs, event, qp_instrument_alignment_dbfs(self->instrument));
    if (event->interval)
        return;
    gboolean is_fault = qp_event_is_fault(event);
    if (event->kind != QP_EVENT_DROPOUT) {
        char **fault = &self->faults[event->kind == QP_EVENT_ALARM ? event->change.alarm : SERVER];
        g_free(*fault);
        *fault = is_fault ? qp_event_headline(event) : NULL;
    }
    g_autofree char *text = qp_event_text(event);
    list(self, event, text, is_fault);
    if (is_fault)
        notify(self, event);
}

static void take_events(QpAlarmController *self)
{
    for (QpEvent *event; (event = qp_monitor_take(self->monitor)); qp_event_free(event))
        heed(self, event);
    qp_alarm_outputs_poll(&self->outputs, say, self);
}

static gboolean on_poll(gpointer data)
{
    QpAlarmController *self = data;
    take_events(self);
    return G_SOURCE_CONTINUE;
}

static void on_reopen(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    qp_log_reopen(QP_ALARM_CONTROLLER(self)->outputs.log);
}

/* The demo is not the user's signal, so it reaches neither the log nor the command. */
static char *outlet(QpAlarmController *self, const char *key)
{
    return self->monitor && !self->is_demo ? g_settings_get_string(self->settings, key)
                                           : g_strdup("");
}

static void renew_log(QpAlarmController *self)
{
    static const GActionEntry reopen = {.name = QP_REOPEN_LOG_ACTION, .activate = on_reopen};
    GActionMap *actions = G_ACTION_MAP(g_application_get_default());
    g_autofree char *path = outlet(self, "alarm-log");
    g_action_map_remove_action(actions, reopen.name);
    qp_alarm_outputs_close_log(&self->outputs, say, self);
    if (!*path)
        return;
    self->outputs.log = qp_log_new(path, qp_event_loss_line);
    qp_log_reopen(self->outputs.log); /* so that a wrong path shows at once */
    g_action_map_add_action_entries(actions, &reopen, 1, self);
}

static void renew_command(QpAlarmController *self)
{
    g_autofree char *text = outlet(self, "alarm-command");
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&self->outputs.command, qp_alarm_command_release);
    qp_alarm_outputs_close_command(&self->outputs);
    self->outputs.command = *text ? qp_alarm_command_new(text, &error) : NULL;
    g_free(self->command_error);
    self->command_error = error ? g_strdup(error->message) : NULL;
}

static QpMonitorSettings load(QpAlarmController *self)
{
    QpMonitorSettings settings = {.alarms = qp_alarm_settings_load(self->settings)};
    g_autofree char *path = g_settings_get_string(self->settings, "alarm-log");
    qp_meter_request_parse(&settings.meters, NULL, NULL);
    if (*path && !self->is_demo)
        settings.interval_s = g_settings_get_double(self->settings, "alarm-log-interval");
    return settings;
}

static void stop(QpAlarmController *self)
{
    if (!self->monitor)
        return;
    g_clear_handle_id(&self->poll_id, g_source_remove);
    qp_monitor_stop(self->monitor);
    take_events(self);
    g_clear_pointer(&self->monitor, qp_monitor_free);
    for (unsigned i = 0; i < N_FAULTS; i++)
        g_clear_pointer(&self->faults[i], g_free);
    renew_log(self);
    renew_command(self);
    say(self, _("Alarms are off"));
}

/* On the way to the demo or back, audio may still come from the other. */
static gboolean is_wanted(QpAlarmController *self)
{
    return g_settings_get_boolean(self->settings, "alarms") &&
           !qp_instrument_is_moving(self->instrument);
}

static void restart(QpAlarmController *self)
{
    stop(self);
    self->is_demo = qp_instrument_is_demo(self->instrument);
    if (!is_wanted(self))
        return;
    QpMonitorSettings settings = load(self);
    self->monitor = qp_monitor_new(qp_instrument_engine(self->instrument), &settings);
    self->poll_id = g_timeout_add(1000 / POLLS_PER_S, on_poll, self);
    renew_log(self);
    renew_command(self);
    say(self, self->is_demo ? _("Alarms are on in the demo, with no log and no command")
                            : _("Alarms are on"));
}

static void on_setting(QpAlarmController *self, const char *key)
{
    if (is_wanted(self) != qp_alarm_controller_is_on(self))
        restart(self);
    if (!self->monitor || !g_str_has_prefix(key, "alarm-"))
        return;
    if (g_str_equal(key, "alarm-log"))
        renew_log(self);
    if (g_str_equal(key, "alarm-command"))
        renew_command(self);
    QpMonitorSettings settings = load(self);
    qp_monitor_adjust(self->monitor, &settings);
    g_signal_emit(self, changed_signal, 0);
}

static void on_instrument_changed(QpAlarmController *self)
{
    if (qp_instrument_is_demo(self->instrument) != self->is_demo ||
        is_wanted(self) != qp_alarm_controller_is_on(self))
        restart(self);
}

QpAlarmController *qp_alarm_controller_new(QpInstrument *instrument)
{
    QpAlarmController *self = g_object_new(QP_TYPE_ALARM_CONTROLLER, NULL);
    self->instrument = instrument;
    self->settings = g_object_ref(qp_instrument_settings(instrument));
    g_signal_connect_swapped(self->settings, "changed", G_CALLBACK(on_setting), self);
    g_signal_connect_swapped(instrument, "changed", G_CALLBACK(on_instrument_changed), self);
    restart(self);
    return self;
}

void qp_alarm_controller_close(QpAlarmController *self)
{
    if (!self->instrument)
        return;
    g_signal_handlers_disconnect_by_data(self->settings, self);
    g_signal_handlers_disconnect_by_data(self->instrument, self);
    stop(self);
    self->instrument = NULL;
}

GSettings *qp_alarm_controller_settings(QpAlarmController *self)
{
    return self->settings;
}

gboolean qp_alarm_controller_is_on(QpAlarmController *self)
{
    return self->monitor != NULL;
}

char *qp_alarm_controller_faults(QpAlarmController *self)
{
    return join(self->faults, N_FAULTS, "\u2002·\u2002");
}

char *qp_alarm_controller_troubles(QpAlarmController *self)
{
    char *troubles[] = {self->outputs.log_trouble, self->outputs.command_trouble,
                        self->command_error};
    return join(troubles, G_N_ELEMENTS(troubles), " ");
}

GListModel *qp_alarm_controller_events(QpAlarmController *self)
{
    return G_LIST_MODEL(self->events);
}

void qp_alarm_controller_clear_events(QpAlarmController *self)
{
    g_list_store_remove_all(self->events);
    qp_alarm_controller_mark_seen(self);
}

unsigned qp_alarm_controller_n_unseen(QpAlarmController *self)
{
    return self->n_unseen;
}

void qp_alarm_controller_mark_seen(QpAlarmController *self)
{
    self->n_unseen = 0;
    g_signal_emit(self, changed_signal, 0);
}

static void qp_alarm_controller_finalize(GObject *object)
{
    QpAlarmController *self = QP_ALARM_CONTROLLER(object);
    g_warn_if_fail(!self->instrument);
    g_object_unref(self->events);
    g_object_unref(self->settings);
    G_OBJECT_CLASS(qp_alarm_controller_parent_class)->finalize(object);
}

static void qp_alarm_controller_class_init(QpAlarmControllerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_alarm_controller_finalize;
    changed_signal = qp_class_add_signal(class, "changed", G_TYPE_NONE);
}

static void qp_alarm_controller_init(QpAlarmController *self)
{
    self->events = g_list_store_new(G_TYPE_OBJECT);
}
