/* quasipeak-cli meter: programme meters on a file or on JACK. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/warning.h"
#include "cli/bars.h"
#include "cli/client.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "report/meter_report.h"

typedef struct {
    const char *const *types;
    const char *trace_path;
    double interval_s;
    double alignment_dbfs;
    gboolean json;
    QpMeterRequest request;
} Settings;

typedef struct {
    QpCsv csv; /* with no stream if there is no trace */
    double interval_s;
    guint64 n_rows;
} Trace;

static void explain_types(QpOptions *options)
{
    g_autoptr(QpTable) table = qp_table_new(FALSE, 0);
    for (size_t i = 0; i < qp_n_meter_types; i++)
        qp_table_add_term(table, qp_meter_types[i].id, _(qp_meter_types[i].description));
    qp_table_add_term(table, "loudness", _("EBU R 128, of all channels together"));
    qp_table_add_term(table, "correlation", _("Of channels 1 and 2, 3 and 4, and so on"));
    g_autofree char *text = qp_table_to_text(table);
    qp_options_explain(options, _("Types:"), text);
}

static gboolean parse(QpOptions *options, Settings *settings, QpInput *input, GError **error)
{
    qp_options_list(options, "type", _("LIST"), _("The meters to run, with commas between them"),
                    &settings->types);
    qp_options_layout(options, &input->layout);
    qp_options_number(options, "from", _("SECONDS"), _("Keep what comes before out of the maxima"),
                      (QpRange){0, 1e9, "s"}, &settings->request.from_s);
    qp_options_text(options, "trace", _("FILE"), _("Write the indications against time as CSV"),
                    &settings->trace_path);
    qp_options_number(options, "interval", _("SECONDS"), _("The time between its rows (0.1)"),
                      (QpRange){0.001, 86400, "s"}, &settings->interval_s);
    qp_options_alignment(options, &settings->alignment_dbfs);
    qp_options_json(options, &settings->json);
    qp_input_declare(input, options);
    explain_types(options);
    if (!qp_options_parse(options, 1, error))
        return FALSE;
    if (settings->json && g_strcmp0(settings->trace_path, "-") == 0)
        return qp_usage_error(error, _("--json and --trace cannot share standard output."));
    g_autofree char *list = settings->types ? g_strjoinv(",", (GStrv)settings->types) : NULL;
    if (!qp_meter_request_parse(&settings->request, list, error))
        return FALSE;
    /* The demo's programme would tell a noise meter nothing. */
    if (!input->through && settings->request.noise_bands)
        input->through = "noisy-line";
    return TRUE;
}

static double next_row_s(const Trace *trace)
{
    return (double)(trace->n_rows + 1) * trace->interval_s;
}

static gboolean step(QpMeterRun *meter_run, Trace *trace, GError **error)
{
    if (!trace->csv.stream)
        return qp_meter_run_step(meter_run, QP_BLOCK_FRAMES, error);
    if (!qp_meter_run_step(meter_run, qp_meter_run_frames_until(meter_run, next_row_s(trace)),
                           error))
        return FALSE;
    for (; qp_meter_run_frames_until(meter_run, next_row_s(trace)) == 0; trace->n_rows++) {
        qp_reader_take_snapshot(meter_run->reader, &meter_run->snapshot);
        qp_meter_run_trace_row(&trace->csv, meter_run, next_row_s(trace));
    }
    return TRUE;
}

static void show(QpScreen *screen, QpMeterRun *meter_run, const QpInput *input,
                 double alignment_dbfs)
{
    if (!input->source->is_live) {
        qp_input_show_progress(input, screen);
    } else if (qp_screen_is_due(screen, 0.04)) {
        qp_reader_take_snapshot(meter_run->reader, &meter_run->snapshot);
        qp_bars_draw(screen, meter_run, input->demo ? _("DEMO") : qp_jack_name(input->client.jack),
                     alignment_dbfs);
    }
}

static gboolean measure(QpMeterRun *meter_run, QpInput *input, const Settings *settings,
                        FILE *trace_stream, GError **error)
{
    g_auto(QpScreen) screen = {0};
    Trace trace = {.csv.stream = trace_stream, .interval_s = settings->interval_s};
    if (trace_stream)
        qp_meter_run_trace_heading(&trace.csv, meter_run);
    if (input->source->is_live && !input->source->limit && !qp_screen_is_terminal())
        qp_say(_("Metering until interrupted. --duration sets an end."));
    while (!meter_run->ended) {
        input->source->ended |= trace_stream && ferror(trace_stream);
        if (!qp_input_heed_interrupt(input, error) || !step(meter_run, &trace, error))
            return FALSE;
        show(&screen, meter_run, input, settings->alignment_dbfs);
    }
    return TRUE;
}

static void print(const QpMeterRun *meter_run, const QpCalibration *calibrations,
                  const Settings *settings)
{
    QpNoiseReport report = {.noise = meter_run->noise, .calibrations = calibrations};
    unsigned bands = meter_run->request.noise_bands;
    if (settings->json) {
        JsonBuilder *json = qp_begin_json();
        qp_meter_run_add_json(json, meter_run, settings->alignment_dbfs, &report);
        qp_print_json(json);
    } else if (g_strcmp0(settings->trace_path, "-") != 0) {
        qp_print_table(qp_meter_run_channel_table(meter_run, settings->alignment_dbfs));
        if (report.noise) {
            qp_print_table(qp_noise_table(&report, bands, QP_NOISE_READINGS));
            qp_print_table(qp_noise_table(&report, bands, QP_NOISE_DERIVED));
        }
        qp_print_table(qp_meter_run_programme_table(meter_run));
    }
    g_auto(GStrv) cautions = report.noise ? qp_noise_cautions(&report) : NULL;
    for (char **caution = cautions; caution && *caution; caution++)
        qp_say("%s", *caution);
    qp_say_warnings(meter_run->warnings);
}

static QpExit run(QpOptions *options, GError **error)
{
    Settings settings = {.interval_s = 0.1};
    g_auto(QpInput) input = {.alignment_dbfs = &settings.alignment_dbfs};
    g_autoptr(QpAtomicFile) trace = NULL;
    if (!parse(options, &settings, &input, error) || !qp_input_open(&input, options, error) ||
        !qp_input_open_output(&input, settings.trace_path, &trace, error))
        return QP_EXIT_UNMEASURED;

    g_autoptr(QpMeterRun) meter_run = qp_meter_run_new(input.source, &settings.request);
    QpCalibration calibrations[QP_MAX_CHANNELS];
    if (settings.request.noise_bands)
        qp_find_calibrations(&input.client, options, QP_INPUT, input.source->n_channels,
                             calibrations);
    if (!measure(meter_run, &input, &settings, trace ? qp_atomic_file_stream(trace) : NULL,
                 error)) {
        if (!g_error_matches(*error, QP_ERROR, QP_ERROR_NO_SERVER))
            return QP_EXIT_UNMEASURED;
        /* Hours of readings are not thrown away with the server. Its loss stays the error. */
        input.source->warnings |= QP_WARNING_DROPOUT;
        error = NULL;
    }
    if (!qp_meter_run_finish(meter_run, error))
        return QP_EXIT_UNMEASURED;
    print(meter_run, calibrations, &settings);
    return !trace || qp_atomic_file_commit(trace, error) ? QP_EXIT_DONE : QP_EXIT_UNMEASURED;
}

const QpCommand qp_command_meter = {
    "meter",
    N_("FILE | --jack | --demo"),
    N_("Read programme meters and loudness"),
    "meter --demo --type bbc,true-peak,loudness --duration 4",
    run,
};
