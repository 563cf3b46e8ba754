/* quasipeak-cli monitor: alarms and a log, for as long as it is left running. */
#include <glib-unix.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/client.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/screen.h"
#include "model/alarm_outputs.h"

enum {
    POLLS_PER_S = 5
};

typedef struct {
    QpClient client;
    unsigned n_inputs;
    const char *log_path;
    const char *command;
    const char *const *types;
    const char *layout, *alarms; /* lists, as they were typed */
    double alignment_dbfs;
    QpMonitorSettings monitor;
} Settings;

typedef struct {
    const Settings *settings;
    QpEngine *engine;
    QpMonitor *monitor;
    QpAlarmOutputs outputs;
    char *wait; /* what it was last said to be waiting for */
    gboolean stopping;
} Run;

/* The options borrow their names and help. */
static const char *keep(char *text)
{
    const char *kept = g_intern_string(text);
    g_free(text);
    return kept;
}

static void declare_figure(QpOptions *options, const char *name, const char *help,
                           const QpAlarmRange *range, double *value)
{
    const char *unit = range->unit;
    const char *argument = g_str_equal(unit, "s") ? _("SECONDS") : keep(g_ascii_strup(unit, -1));
    qp_options_number(options, name, *unit ? argument : _("NUMBER"),
                      keep(g_strdup_printf("%s (%g)", help, range->by_default)),
                      (QpRange){range->low, range->high, unit}, value);
}

static void declare_rule(QpOptions *options, const QpAlarmType *type, QpAlarmRule *rule)
{
    static const char *const suffixes[QP_N_ALARM_FIGURES] = {"", "-hold-off", "-hysteresis"};
    const char *help[QP_N_ALARM_FIGURES] = {
        keep(g_strdup_printf(_("%s this…"), _(type->condition))), _("…for this long"),
        _("It ends this far back from there")};
    for (unsigned f = 0; f < QP_N_ALARM_FIGURES; f++)
        declare_figure(options, keep(g_strconcat(type->id, suffixes[f], NULL)), help[f],
                       &type->figures[f], &rule->figures[f]);
}

static void declare_alarms(QpOptions *options, Settings *settings)
{
    QpAlarmSettings *alarms = &settings->monitor.alarms;
    qp_options_layout(options, &settings->layout);
    qp_options_text(options, "alarms", _("LIST"),
                    _("Only these alarms, such as silence,over; or none"), &settings->alarms);
    for (unsigned a = 0; a < QP_N_ALARMS; a++)
        declare_rule(options, &qp_alarm_types[a], &alarms->rules[a]);
    declare_figure(options, "target", _("The loudness alarm’s target"), &qp_alarm_target,
                   &alarms->target_lufs);
}

static void declare(QpOptions *options, Settings *settings)
{
    qp_client_declare(&settings->client, options, TRUE, FALSE);
    qp_options_whole(options, "channels", _("N"), _("The number of JACK inputs (one a port, or 2)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &settings->n_inputs);
    qp_options_text(options, "log", _("FILE"), _("Append JSON lines here; - is standard output"),
                    &settings->log_path);
    qp_options_number(options, "interval", _("SECONDS"),
                      _("The time between lines of readings (1)"),
                      (QpRange){QP_SHORTEST_INTERVAL_S, QP_LONGEST_INTERVAL_S, "s"},
                      &settings->monitor.interval_s);
    qp_options_list(options, "type", _("LIST"), _("The meters in those lines, as for “meter”"),
                    &settings->types);
    qp_options_number(options, "duration", _("SECONDS"), _("Stop after this much audio"),
                      (QpRange){0.001, 1e9, "s"}, &settings->monitor.duration_s);
    qp_options_alignment(options, &settings->alignment_dbfs);
    qp_options_text(options, "on-alarm", _("COMMAND"), _("Run this when an alarm begins or ends"),
                    &settings->command);
    qp_options_explain(
        options, _("The command:"),
        _("  It runs without a shell, with QUASIPEAK_EVENT, QUASIPEAK_ACTIVE,\n"
          "  QUASIPEAK_INPUTS, QUASIPEAK_TIME, QUASIPEAK_TEXT and QUASIPEAK_JSON set.\n"));
    qp_options_explain(options, _("Signals:"),
                       _("  SIGHUP reopens the log. SIGINT and SIGTERM end the run.\n"));
}

static gboolean parse(QpOptions *options, Settings *settings, GError **error)
{
    QpClient *client = &settings->client;
    QpAlarmSettings *alarms = &settings->monitor.alarms;
    declare(options, settings);
    declare_alarms(options, settings);
    if (!qp_options_parse(options, 0, error) || !qp_client_check(client, options, error))
        return FALSE;
    if (!client->wanted || !settings->log_path)
        return qp_usage_error(error, _("Give --jack and --log FILE. With “--log -”, the lines go "
                                       "to standard output."));
    settings->n_inputs = qp_client_n_channels(client, QP_INPUT, settings->n_inputs);
    if (client->ports[QP_INPUT] && qp_client_n_channels(client, QP_INPUT, 0) > settings->n_inputs)
        return qp_usage_error(error,
                              _("There are more ports than channels. Leave out --channels."));
    g_autofree char *list = settings->types ? g_strjoinv(",", (GStrv)settings->types) : NULL;
    if (!qp_meter_request_parse(&settings->monitor.meters, list, error) ||
        (settings->alarms && !qp_alarm_choose(alarms, settings->alarms, error)))
        return FALSE;
    alarms->n_roles = settings->layout ? settings->n_inputs : 0;
    return !settings->layout ||
           qp_roles_lay_out(alarms->roles, settings->n_inputs, settings->layout, error);
}

static void say(void *data, const char *text)
{
    qp_say("%s", text);
}

/* Why a server that is there will not have this client, or NULL. */
static const GError *refusal(const Run *self)
{
    const GError *failure = qp_engine_failure(self->engine);
    return g_error_matches(failure, QP_ERROR, QP_ERROR_NO_SERVER) ? NULL : failure;
}

/* A run that has begun is never given up. */
static gboolean cannot_begin(const Run *self)
{
    return refusal(self) && qp_engine_status(self->engine).state == QP_SERVER_ABSENT;
}

static char *describe_wait(const Run *self)
{
    QpEngineStatus status = qp_engine_status(self->engine);
    const char *const *ports = self->settings->client.ports[QP_INPUT];
    if (refusal(self))
        return g_strdup_printf(_("Waiting to join the server again. %s"), status.message);
    if (status.state != QP_SERVER_RUNNING)
        return g_strdup_printf(_("Waiting for the server. %s"), status.message);
    for (unsigned c = 0; ports && ports[c]; c++) {
        g_autoptr(GError) error = NULL;
        if (!(status.connected_inputs >> c & 1) &&
            !qp_ports_check(qp_engine_jack(self->engine), QP_INPUT, ports[c], &error))
            return g_strdup_printf(_("Waiting for a port. %s"), error->message);
    }
    if (!ports && !status.connected_inputs)
        return g_strdup_printf(
            _("Nothing is connected. Connect a source to %s:in_1, or name one with --in."),
            status.client_name);
    return NULL;
}

static void say_wait(Run *self)
{
    char *wait = describe_wait(self);
    if (wait && g_strcmp0(wait, self->wait) != 0)
        qp_say("%s", wait);
    g_free(self->wait);
    self->wait = wait;
}

static void write_events(Run *self)
{
    gboolean echoes = qp_screen_is_terminal() && !g_str_equal(self->settings->log_path, "-");
    for (QpEvent *event; (event = qp_monitor_take(self->monitor)); qp_event_free(event)) {
        qp_alarm_outputs_write(&self->outputs, event, self->settings->alignment_dbfs);
        if (!echoes || event->interval)
            continue;
        g_autofree char *clock = qp_event_clock(event);
        g_autofree char *text = qp_event_text(event);
        qp_say("%s  %s", clock, text);
    }
    qp_alarm_outputs_poll(&self->outputs, say, NULL);
}

static gboolean on_poll(gpointer data)
{
    Run *self = data;
    write_events(self);
    qp_engine_poll(self->engine);
    if (!cannot_begin(self))
        say_wait(self);
    return G_SOURCE_CONTINUE;
}

static gboolean on_stop(gpointer self)
{
    ((Run *)self)->stopping = TRUE;
    return G_SOURCE_CONTINUE;
}

static gboolean on_hang_up(gpointer self)
{
    qp_log_reopen(((Run *)self)->outputs.log);
    return G_SOURCE_CONTINUE;
}

/* Standard error may be a closed pipe, or on the disk that is full. */
static void catch_signals(Run *self)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    g_unix_signal_add(SIGINT, on_stop, self);
    g_unix_signal_add(SIGTERM, on_stop, self);
    g_unix_signal_add(SIGHUP, on_hang_up, self);
}

static gboolean run_monitor(Run *self, GError **error)
{
    const Settings *settings = self->settings;
    const QpClient *client = &settings->client;
    const char *const *ports = client->ports[QP_INPUT];
    self->engine = qp_engine_new(&(QpJackOptions){.client_name = client->name,
                                                  .server_name = client->server,
                                                  .n_inputs = settings->n_inputs});
    if (ports)
        qp_engine_set_sources(self->engine, 0, g_strv_length((GStrv)ports), ports, NULL);
    self->monitor = qp_monitor_new(self->engine, &settings->monitor);
    on_poll(self);
    g_timeout_add(1000 / POLLS_PER_S, on_poll, self);
    while (!self->stopping && !cannot_begin(self) && !qp_monitor_has_ended(self->monitor))
        g_main_context_iteration(NULL, TRUE);
    qp_monitor_stop(self->monitor);
    write_events(self);
    if (!cannot_begin(self))
        return TRUE;
    g_propagate_error(error, g_error_copy(refusal(self)));
    return FALSE;
}

static void clear_run(Run *self)
{
    qp_alarm_outputs_close_log(&self->outputs, say, NULL);
    qp_alarm_outputs_close_command(&self->outputs);
    g_clear_pointer(&self->monitor, qp_monitor_free);
    g_clear_pointer(&self->engine, qp_engine_free);
    g_free(self->wait);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static QpExit run(QpOptions *options, GError **error)
{
    Settings settings = {.monitor = {.interval_s = 1, .alarms = qp_alarm_defaults()}};
    g_auto(Run) self = {.settings = &settings};
    if (!parse(options, &settings, error))
        return QP_EXIT_USAGE;
    if (settings.command) {
        self.outputs.command = qp_alarm_command_new(settings.command, error);
        if (!self.outputs.command)
            return QP_EXIT_USAGE;
    }
    catch_signals(&self);
    self.outputs.log = qp_log_open(settings.log_path, qp_event_loss_line, error);
    if (!self.outputs.log)
        return QP_EXIT_UNMEASURED;
    return run_monitor(&self, error) ? QP_EXIT_DONE : QP_EXIT_UNMEASURED;
}

const QpCommand qp_command_monitor = {
    "monitor",
    N_("--jack --log FILE"),
    N_("Watch programme all day, with alarms and a log"),
    "monitor --jack --in system:capture_1 --in system:capture_2 --log studio.jsonl",
    run,
};
