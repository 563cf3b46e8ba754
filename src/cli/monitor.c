/* quasipeak-cli monitor: alarms and a log, for as long as it is left running. */
#include <glib-unix.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/alarm_options.h"
#include "cli/client.h"
#include "cli/commands.h"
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
    double alignment_dbfs;
    QpMonitorSettings monitor;
} Settings;

typedef struct {
    const Settings *settings;
    QpEngine *engine;
    QpMonitor *monitor;
    QpAlarmOutputs outputs;
    char *want; /* what it was last said to be waiting for */
    gboolean stopping;
} Shift;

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
    QpAlarmOptions alarms = {.settings = &settings->monitor.alarms};
    declare(options, settings);
    qp_alarm_options_declare(&alarms, options);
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
    return qp_meter_request_parse(&settings->monitor.meters, list, error) &&
           qp_alarm_options_apply(&alarms, settings->n_inputs, error);
}

static void say(void *data, const char *text)
{
    qp_say("%s", text);
}

/* Why a server that is there will not have this client, or NULL. */
static const GError *refusal(const Shift *shift)
{
    const GError *failure = qp_engine_failure(shift->engine);
    return g_error_matches(failure, QP_ERROR, QP_ERROR_NO_SERVER) ? NULL : failure;
}

/* A watch that has begun is never given up. */
static gboolean cannot_begin(const Shift *shift)
{
    return refusal(shift) && qp_engine_status(shift->engine).state == QP_SERVER_ABSENT;
}

static char *describe_want(const Shift *shift)
{
    QpEngineStatus status = qp_engine_status(shift->engine);
    const char *const *ports = shift->settings->client.ports[QP_INPUT];
    if (refusal(shift))
        return g_strdup_printf(_("Waiting to join the server again. %s"), status.message);
    if (status.state != QP_SERVER_RUNNING)
        return g_strdup_printf(_("Waiting for the server. %s"), status.message);
    for (unsigned c = 0; ports && ports[c]; c++) {
        g_autoptr(GError) error = NULL;
        if (!(status.connected_inputs >> c & 1) &&
            !qp_ports_check(qp_engine_jack(shift->engine), QP_INPUT, ports[c], &error))
            return g_strdup_printf(_("Waiting for a port. %s"), error->message);
    }
    if (!ports && !status.connected_inputs)
        return g_strdup_printf(
            _("Nothing is connected. Connect a source to %s:in_1, or name one with --in."),
            status.client_name);
    return NULL;
}

static void say_want(Shift *shift)
{
    char *want = describe_want(shift);
    if (want && g_strcmp0(want, shift->want) != 0)
        qp_say("%s", want);
    g_free(shift->want);
    shift->want = want;
}

static void enter_events(Shift *shift)
{
    gboolean echoes = qp_screen_is_terminal() && !g_str_equal(shift->settings->log_path, "-");
    for (QpEvent *event; (event = qp_monitor_take(shift->monitor)); qp_event_free(event)) {
        qp_alarm_outputs_write(&shift->outputs, event, shift->settings->alignment_dbfs);
        if (!echoes || event->interval)
            continue;
        g_autofree char *clock = qp_event_clock(event);
        g_autofree char *text = qp_event_text(event);
        qp_say("%s  %s", clock, text);
    }
    qp_alarm_outputs_poll(&shift->outputs, say, NULL);
}

static gboolean on_poll(gpointer data)
{
    Shift *shift = data;
    enter_events(shift);
    qp_engine_poll(shift->engine);
    qp_monitor_poll(shift->monitor);
    if (!cannot_begin(shift))
        say_want(shift);
    return G_SOURCE_CONTINUE;
}

static gboolean on_stop(gpointer shift)
{
    ((Shift *)shift)->stopping = TRUE;
    return G_SOURCE_CONTINUE;
}

static gboolean on_hang_up(gpointer shift)
{
    qp_log_reopen(((Shift *)shift)->outputs.log);
    return G_SOURCE_CONTINUE;
}

/* Standard error may be a closed pipe, or on the disk that is full. */
static void heed_signals(Shift *shift)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    g_unix_signal_add(SIGINT, on_stop, shift);
    g_unix_signal_add(SIGTERM, on_stop, shift);
    g_unix_signal_add(SIGHUP, on_hang_up, shift);
}

static gboolean keep_watch(Shift *shift, GError **error)
{
    const Settings *settings = shift->settings;
    const QpClient *client = &settings->client;
    const char *const *ports = client->ports[QP_INPUT];
    shift->engine = qp_engine_new(&(QpJackOptions){.client_name = client->name,
                                                   .server_name = client->server,
                                                   .n_inputs = settings->n_inputs});
    if (ports)
        qp_engine_set_sources(shift->engine, 0, g_strv_length((GStrv)ports), ports, NULL);
    shift->monitor = qp_monitor_new(shift->engine, &settings->monitor);
    on_poll(shift);
    g_timeout_add(1000 / POLLS_PER_S, on_poll, shift);
    while (!shift->stopping && !cannot_begin(shift) && !qp_monitor_has_ended(shift->monitor))
        g_main_context_iteration(NULL, TRUE);
    qp_monitor_stop(shift->monitor);
    enter_events(shift);
    if (!cannot_begin(shift))
        return TRUE;
    g_propagate_error(error, g_error_copy(refusal(shift)));
    return FALSE;
}

static void clear_shift(Shift *shift)
{
    qp_alarm_outputs_close_log(&shift->outputs, say, NULL);
    qp_alarm_outputs_close_command(&shift->outputs);
    g_clear_pointer(&shift->monitor, qp_monitor_free);
    g_clear_pointer(&shift->engine, qp_engine_free);
    g_free(shift->want);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Shift, clear_shift)

static QpExit run(QpOptions *options, GError **error)
{
    Settings settings = {.monitor.interval_s = 1};
    g_auto(Shift) shift = {.settings = &settings};
    if (!parse(options, &settings, error))
        return QP_EXIT_USAGE;
    if (settings.command) {
        shift.outputs.command = qp_alarm_command_new(settings.command, error);
        if (!shift.outputs.command)
            return QP_EXIT_USAGE;
    }
    heed_signals(&shift);
    shift.outputs.log = qp_log_open(settings.log_path, qp_event_gap_line, error);
    if (!shift.outputs.log)
        return QP_EXIT_UNMEASURED;
    return keep_watch(&shift, error) ? QP_EXIT_DONE : QP_EXIT_UNMEASURED;
}

const QpCommand qp_command_monitor = {
    "monitor",
    N_("--jack --log FILE"),
    N_("Watch programme all day, with alarms and a log"),
    "monitor --jack --in system:capture_1 --in system:capture_2 --log studio.jsonl",
    run,
};
