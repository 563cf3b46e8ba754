/* quasipeak-cli flutter: wow and flutter by IEC 386. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/warning.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "report/flutter_report.h"
#include "report/flutter_trace.h"

static const double live_s = 20;

typedef struct {
    double nominal_hz;
    const char *trace_path;
    double interval_s;
    gboolean json;

    unsigned n_channels;
    QpAtomicFile *trace;
    QpFlutterSpool spools[QP_MAX_CHANNELS];
    QpFlutterMeasurement *measurements[QP_MAX_CHANNELS];
    QpFlutterFigures figures[QP_MAX_CHANNELS];
} Job;

static void clear_job(Job *job)
{
    g_clear_pointer(&job->trace, qp_atomic_file_free);
    for (unsigned c = 0; c < job->n_channels; c++) {
        g_clear_pointer(&job->measurements[c], qp_flutter_measurement_free);
        qp_flutter_spool_close(&job->spools[c]);
    }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

static gboolean parse(QpOptions *options, Job *job, QpInput *input, GError **error)
{
    qp_options_number(options, "nominal", _("HZ"),
                      _("The tone at the right speed (3000 or 3150, if near)"),
                      (QpRange){100, 100000, "Hz"}, &job->nominal_hz);
    qp_options_text(options, "trace", _("FILE"), _("Write the deviation against time as CSV"),
                    &job->trace_path);
    qp_options_number(options, "interval", _("SECONDS"), _("The time between its rows (0.01)"),
                      (QpRange){0.001, 86400, "s"}, &job->interval_s);
    qp_options_json(options, &job->json);
    qp_input_declare(input, options);
    if (!qp_options_parse(options, 1, error))
        return FALSE;
    return !job->json || g_strcmp0(job->trace_path, "-") != 0 ||
           qp_usage_error(error, _("--json and --trace cannot share standard output."));
}

static gboolean prepare(Job *job, const QpInput *input, GError **error)
{
    if (!qp_input_open_output(input, job->trace_path, &job->trace, error))
        return FALSE;
    job->n_channels = input->source->n_channels;
    for (unsigned c = 0; c < job->n_channels; c++) {
        if (job->trace && !qp_flutter_spool_open(&job->spools[c], job->interval_s, error))
            return FALSE;
        job->measurements[c] = qp_flutter_measurement_new(
            input->source->rate_hz, job->trace ? qp_flutter_spool_watch : NULL, &job->spools[c]);
    }
    return TRUE;
}

static void feed(void *data, const QpBlock *block, gboolean after_discontinuity)
{
    Job *job = data;
    for (unsigned c = 0; c < job->n_channels; c++) {
        if (after_discontinuity)
            qp_flutter_measurement_mark_discontinuity(job->measurements[c]);
        qp_flutter_measurement_feed(job->measurements[c], block->channel[c], block->n_frames);
    }
}

/* Returns the channel that came nearest to a result. */
static const QpFlutterFigures *finish(Job *job, unsigned warnings)
{
    const QpFlutterFigures *best = job->figures;
    for (unsigned c = 0; c < job->n_channels; c++) {
        job->figures[c] = qp_flutter_measurement_finish(job->measurements[c], job->nominal_hz);
        job->figures[c].warnings |= warnings;
        job->spools[c].mean_hz = job->figures[c].carrier_hz;
        best = job->figures[c].measured_s > best->measured_s ? &job->figures[c] : best;
    }
    return best;
}

static void print(const Job *job, gboolean has_result, unsigned source_warnings)
{
    unsigned warnings = 0;
    for (unsigned c = 0; c < job->n_channels; c++)
        warnings |= job->figures[c].warnings;
    if (job->json) {
        JsonBuilder *json = qp_begin_json();
        qp_flutter_add_json(json, job->figures, job->n_channels);
        qp_json_warnings(json, warnings);
        qp_print_json(json);
    } else if (has_result && g_strcmp0(job->trace_path, "-") != 0) {
        qp_print_table(qp_flutter_table(job->figures, job->n_channels));
    }
    for (unsigned c = 0; has_result && c < job->n_channels; c++) {
        g_autofree char *account = qp_flutter_account(&job->figures[c]);
        qp_say(_("Channel %u: %s"), c + 1, account);
        g_autofree char *caution = qp_flutter_caution(&job->figures[c]);
        if (caution)
            qp_say(_("Channel %u: %s"), c + 1, caution);
    }
    qp_say_warnings(source_warnings | (warnings & (QP_WARNING_UNSETTLED | QP_WARNING_AMBIGUOUS)));
}

static QpExit run(QpOptions *options, GError **error)
{
    g_auto(Job) job = {.interval_s = 0.01};
    g_auto(QpInput) input = {.through = "tape-deck"};
    if (!parse(options, &job, &input, error) || !qp_input_open(&input, options, error) ||
        !prepare(&job, &input, error) || !qp_input_drain(&input, live_s, feed, &job, error))
        return QP_EXIT_UNMEASURED;
    const QpFlutterFigures *best = finish(&job, input.source->warnings);
    print(&job, !isnan(best->carrier_hz), input.source->warnings);
    if (isnan(best->carrier_hz)) {
        g_autofree char *need = qp_flutter_account(best);
        qp_fail(error, QP_ERROR_SIGNAL, "%s", need);
    } else if (job.trace && qp_flutter_trace_write(qp_atomic_file_stream(job.trace), job.spools,
                                                   job.n_channels, error)) {
        qp_atomic_file_commit(job.trace, error);
    }
    return QP_EXIT_DONE;
}

const QpCommand qp_command_flutter = {
    "flutter",
    N_("FILE | --jack | --demo"),
    N_("Measure wow, flutter and speed"),
    "flutter --demo --duration 10 --trace speed.csv",
    run,
};
