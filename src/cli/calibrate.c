/* quasipeak-cli calibrate: lists, sets and measures what each port's full scale is in analogue
 * terms. */
#include <glib/gi18n.h>

#include "analysis/lineup/verdict.h"
#include "audio/jack/source.h"
#include "cli/client.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "engine/generator_thread.h"
#include "report/level_text.h"

static const double listening_s = 3;

typedef struct {
    QpOptions *options;
    QpInput *input; /* its client holds the ports, whether or not it is opened */
    QpCalibrations *store;
    GArray *results; /* QpCalibratedPort: those that were named, the inputs first */
    QpLevel full_scale, tone, reading, level;
    double relative_dbr;
    gboolean json;
} Job;

static QpCalibratedPort *result(const Job *job, unsigned index)
{
    return &g_array_index(job->results, QpCalibratedPort, index);
}

static gboolean is_given(const Job *job, const char *name)
{
    return qp_options_given(job->options, name);
}

static void conclude(QpCalibratedPort *port, double level_dbfs, QpLevel analogue)
{
    port->calibration =
        qp_calibration_from_tone(level_dbfs, analogue, port->calibration.relative_dbr);
}

/* One port that is refused, and none is saved. */
static gboolean save(Job *job, GError **error)
{
    for (unsigned i = 0; i < job->results->len; i++)
        if (!qp_calibration_check(result(job, i)->calibration, error))
            return FALSE;
    for (unsigned i = 0; i < job->results->len; i++) {
        const QpCalibratedPort *port = result(job, i);
        if (!qp_calibrations_save(job->store, port->direction, port->port, &port->calibration,
                                  error))
            return FALSE;
        if (qp_calibrations_notice(job->store))
            qp_say("%s", qp_calibrations_notice(job->store));
        if (qp_calibration_caution(port->calibration))
            qp_say("%s: %s", port->port, qp_calibration_caution(port->calibration));
    }
    return TRUE;
}

static gboolean list(Job *job, GError **error)
{
    const char *notice = qp_calibrations_notice(job->store);
    const GArray *ports = qp_calibrations_list(job->store);
    if (notice)
        qp_fail(error, QP_ERROR_FILE, "%s", notice);
    if (notice || job->results->len > 0)
        return !notice;
    for (unsigned i = 0; i < ports->len; i++) {
        QpCalibratedPort port = g_array_index(ports, QpCalibratedPort, i);
        port.port = g_strdup(port.port);
        g_array_append_val(job->results, port);
    }
    if (ports->len == 0)
        qp_say(_("No port is calibrated, so every dBu is assumed. See “%s --help”."),
               g_get_prgname());
    return TRUE;
}

static gboolean set(Job *job, GError **error)
{
    for (unsigned i = 0; i < job->results->len; i++) {
        QpCalibratedPort *port = result(job, i);
        if (is_given(job, "full-scale"))
            conclude(port, 0, job->full_scale);
        else if (port->calibration.is_assumed || !is_given(job, "relative"))
            return qp_usage_error(error, _("Give the level of “%s” at 0 dBFS with --full-scale."),
                                  port->port);
    }
    return save(job, error);
}

static gboolean forget(Job *job, GError **error)
{
    if (!list(job, error))
        return FALSE;
    for (unsigned i = 0; i < job->results->len; i++)
        if (result(job, i)->calibration.is_assumed)
            return qp_usage_error(error, _("“%s” has no calibration. “%s” lists those that have."),
                                  result(job, i)->port, g_get_prgname());
    for (unsigned i = 0; i < job->results->len; i++) {
        QpCalibratedPort *port = result(job, i);
        if (!qp_calibrations_save(job->store, port->direction, port->port, NULL, error))
            return FALSE;
        port->calibration = qp_options_assumption(job->options);
    }
    return TRUE;
}

static void take_saved(const Job *job, QpCalibratedPort *port)
{
    port->calibration = qp_calibrations_find(job->store, port->direction, port->port,
                                             qp_options_assumption(job->options));
    if (is_given(job, "relative"))
        port->calibration.relative_dbr = job->relative_dbr;
}

/* A port may have been named by an alias, and is saved under the name that the server gives. */
static gboolean connect_ports(Job *job, QpDirection direction, GError **error)
{
    QpClient *client = &job->input->client;
    unsigned n_ports = job->results->len;
    qp_interrupt_catch();
    if (!qp_client_open(client, direction == QP_INPUT ? n_ports : 0,
                        direction == QP_OUTPUT ? n_ports : 0, error))
        return FALSE;
    for (unsigned i = 0; i < n_ports; i++) {
        g_auto(GStrv) peers = qp_ports_peers(client->jack, direction, i);
        if (g_strv_length(peers) == 1) {
            g_free(result(job, i)->port);
            result(job, i)->port = g_strdup(peers[0]);
            take_saved(job, result(job, i));
        }
    }
    return TRUE;
}

static gboolean read_line(QpGeneratorThread *thread, GString *line, GError **error)
{
    g_string_truncate(line, 0);
    do {
        const char *failure = qp_generator_thread_status(thread).failure;
        if (failure)
            return qp_fail(error, QP_ERROR_NO_SERVER, "%s", failure);
        if (!qp_interrupt_check(error))
            return FALSE;
    } while (!qp_poll_line(line));
    return *g_strstrip(line->str) ||
           qp_usage_error(error, _("No reading was given, so nothing is saved."));
}

/* Sounds 1 kHz on an open client's outputs until a line of standard input gives the reading. */
static gboolean ask_voltmeter(QpClient *client, double level_dbfs, QpLevel *reading, GError **error)
{
    QpSignalSettings tone = qp_signal_defaults(qp_signal_type_find("alignment"), level_dbfs);
    g_autoptr(QpGeneratorThread) thread = qp_generator_thread_new(client->jack);
    if (!qp_generator_thread_start(thread, &tone, 0, error))
        return FALSE;
    qp_say(_("Sending 1 kHz at %.2f dBFS. Type what the voltmeter reads, such as 775 mV, and press "
             "Enter. Enter alone gives up."),
           level_dbfs);
    g_autoptr(GString) line = g_string_new(NULL);
    while (read_line(thread, line, error)) {
        g_autoptr(GError) mistake = NULL;
        if (qp_parse_voltmeter_reading(line->str, reading, &mistake))
            return TRUE;
        qp_say("%s", mistake->message);
    }
    return FALSE;
}

static gboolean measure_output(Job *job, GError **error)
{
    QpCalibratedPort *port = result(job, 0);
    gboolean is_read = is_given(job, "reading");
    if (job->results->len > 1 || port->direction != QP_OUTPUT)
        return qp_usage_error(error, _("A voltmeter reads one output. Name it with --out."));
    if (is_read && (!is_given(job, "level") || job->level.unit != QP_UNIT_DBFS))
        return qp_usage_error(error, _("With --reading, give the dBFS that was sent as --level."));
    if (!is_read && !connect_ports(job, QP_OUTPUT, error))
        return FALSE;
    QpCalibration saved = qp_calibrations_find(job->store, QP_OUTPUT, port->port,
                                               qp_options_assumption(job->options));
    double level_dbfs = qp_level_dbfs(job->level, saved);
    if (!is_read && !ask_voltmeter(&job->input->client, level_dbfs, &job->reading, error))
        return FALSE;
    conclude(port, level_dbfs, job->reading);
    return save(job, error);
}

static gboolean measure_tone(Job *job, QpLineup *lineup, GError **error)
{
    QpSource *source = job->input->source = qp_source_open_jack(job->input->client.jack);
    source->limit = (guint64)(listening_s * source->rate_hz);
    if (!qp_input_detect_lineup(job->input, lineup, error) || !qp_interrupt_check(error))
        return FALSE;
    qp_say_warnings(source->warnings);
    return TRUE;
}

static gboolean measure_input(Job *job, GError **error)
{
    QpLineup lineup;
    if (job->input->client.ports[QP_OUTPUT] || !is_given(job, "tone"))
        return qp_usage_error(error, _("Name the inputs with --in, and give the level on the wire "
                                       "with --tone."));
    if (!connect_ports(job, QP_INPUT, error) || !measure_tone(job, &lineup, error))
        return FALSE;
    for (unsigned c = 0; c < lineup.n_channels; c++) {
        if (!qp_known_tone_check(&lineup, c, error)) {
            g_prefix_error(error, "%s: ", result(job, c)->port);
            return FALSE;
        }
        conclude(result(job, c), lineup.channels[c].level_dbfs, job->tone);
    }
    return save(job, error);
}

typedef struct {
    const char *name, *help;
    gboolean (*run)(Job *job, GError **error);
    const char *takes[4]; /* of the options below */
} Action;

static const char *const figures[] = {"full-scale", "relative", "tone", "reading", "level"};

static const Action actions[] = {
    {"list", N_("Show the calibrations, or those of the named ports"), list, {NULL}},
    {"set", N_("Save --full-scale or --relative"), set, {"full-scale", "relative"}},
    {"forget", N_("Remove the named ports' calibrations"), forget, {NULL}},
    {"output",
     N_("Send a tone to --out, and ask what a voltmeter reads"),
     measure_output,
     {"relative", "reading", "level"}},
    {"input", N_("Measure a known --tone at --in"), measure_input, {"relative", "tone"}},
};

static void declare(Job *job, QpOptions *options)
{
    qp_client_declare(&job->input->client, options, TRUE, TRUE);
    qp_options_level(options, "full-scale", _("What 0 dBFS is on the wire, such as +18dBu"),
                     qp_parse_analogue_level, &job->full_scale);
    qp_options_number(options, "relative", _("DBR"), _("The relative level (as saved, or 0)"),
                      (QpRange){-100, 100, "dBr"}, &job->relative_dbr);
    qp_options_level(options, "tone", _("The known tone on the wire, such as 775mV"),
                     qp_parse_analogue_level, &job->tone);
    qp_options_level(options, "level", _("The output's tone (0 dBu0s)"), NULL, &job->level);
    qp_options_level(options, "reading", _("A reading taken earlier; no tone is sent"),
                     qp_parse_voltmeter_reading, &job->reading);
    qp_options_json(options, &job->json);

    g_autoptr(QpTable) table = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        qp_table_add_term(table, actions[i].name, _(actions[i].help));
    g_autofree char *text = qp_table_to_text(table);
    qp_options_explain(options, _("Actions:"), text);
}

static const Action *find_action(const Job *job, GError **error)
{
    const char *name = qp_options_operands(job->options)[0];
    const Action *action = actions;
    while (name && !g_str_equal(name, action->name))
        if (++action == actions + G_N_ELEMENTS(actions)) {
            qp_usage_error(error, _("There is no action “%s”. “%s --help” lists them."), name,
                           g_get_prgname());
            return NULL;
        }
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        if (is_given(job, figures[i]) && !g_strv_contains(action->takes, figures[i])) {
            qp_usage_error(error, _("“%s” does not take --%s. See “%s --help”."), action->name,
                           figures[i], g_get_prgname());
            return NULL;
        }
    return action;
}

static gboolean take_ports(Job *job, const Action *action, GError **error)
{
    QpClient *client = &job->input->client;
    client->wanted = TRUE;
    for (QpDirection direction = QP_INPUT; direction <= QP_OUTPUT; direction++)
        for (const char *const *name = client->ports[direction]; name && *name; name++) {
            if (!strchr(*name, ':'))
                return qp_usage_error(error, _("“%s” is not a port's full name, such as %s."),
                                      *name, "system:capture_1");
            QpCalibratedPort port = {.direction = direction, .port = g_strdup(*name)};
            take_saved(job, &port);
            g_array_append_val(job->results, port);
        }
    if (job->results->len == 0 && action->run != list)
        return qp_usage_error(error, _("Name a port with --in or --out."));
    return qp_client_check(client, job->options, error);
}

static QpExit run(QpOptions *options, GError **error)
{
    g_auto(QpInput) input = {0};
    g_autoptr(QpCalibrations) store = qp_calibrations_open();
    g_autoptr(GArray) results = qp_calibrated_ports_new();
    Job job = {options, &input, store, results, .level = {0, QP_UNIT_DBU0S}};
    declare(&job, options);
    const Action *action = qp_options_parse(options, 1, error) ? find_action(&job, error) : NULL;
    if (!action || !take_ports(&job, action, error) || !action->run(&job, error))
        return QP_EXIT_UNMEASURED;
    if (job.json) {
        JsonBuilder *json = qp_begin_json();
        qp_calibrated_ports_add_json(json, results);
        qp_print_json(json);
    } else {
        qp_print_table(qp_calibrated_ports_table(results));
    }
    return QP_EXIT_DONE;
}

const QpCommand qp_command_calibrate = {
    "calibrate",
    N_("[ACTION] [--in PORT] [--out PORT]"),
    N_("Say what each port's full scale is in dBu"),
    "calibrate set --in system:capture_1 --full-scale +22dBu",
    run,
};
