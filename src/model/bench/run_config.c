/* The user's choices, read once and checked. */
#include "model/bench/run_config.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "report/results/file.h"
#include "testset/reference.h"

/* NULL for an empty one. */
static char *chosen_text(GSettings *settings, const char *key)
{
    g_autofree char *text = g_settings_get_string(settings, key);
    return *text ? g_steal_pointer(&text) : NULL;
}

static QpPlan *chosen_plan(GSettings *settings, GError **error)
{
    g_autofree char *name = chosen_text(settings, "bench-plan");
    if (name)
        return qp_plan_open(name, error);
    g_auto(GStrv) ids = g_settings_get_strv(settings, "bench-methods");
    g_autoptr(QpPlan) plan = qp_plan_new();
    for (char **id = ids; *id; id++)
        if (!qp_plan_add(plan, *id, error))
            return NULL;
    if (!ids[0]) {
        qp_usage_error(error, _("Tick at least one method."));
        return NULL;
    }
    return g_steal_pointer(&plan);
}

/* Each of the plan's settings that is a choice of words has a key, which outweighs the plan. */
static gboolean apply_choices(QpPlan *plan, GSettings *settings, GError **error)
{
    for (const QpTestSetting *s = qp_test_settings; s < qp_test_settings + qp_n_test_settings;
         s++) {
        g_autofree char *key = g_strconcat("bench-", s->key, NULL);
        g_autofree char *word = s->words ? chosen_text(settings, key) : NULL;
        g_autofree char *assignment = g_strconcat(s->key, "=", word, NULL);
        if (word && !qp_plan_set(plan, assignment, error))
            return FALSE;
    }
    return TRUE;
}

QpJob qp_bench_config_job(const QpBenchConfig *config)
{
    return (QpJob){.plan = config->plan,
                   .reference = config->reference,
                   .reference_name = config->reference_path,
                   .equipment = config->equipment,
                   .outputs = config->calibrations[QP_OUTPUT],
                   .inputs = config->calibrations[QP_INPUT]};
}

static gboolean agree(void *data, const QpQuestion *question, double *answer)
{
    *answer = 1;
    return TRUE;
}

QpLink qp_bench_config_outline(const QpBenchConfig *config)
{
    return qp_link_outline(
        config->kind, &(QpLinkOptions){config->rate_hz, config->n_channels, config->bits, NULL});
}

static void estimate(QpBenchConfig *config)
{
    QpLink link = qp_bench_config_outline(config);
    QpJob job = qp_bench_config_job(config);
    job.ask = agree;
    job.link = &link;
    config->seconds = qp_job_estimate(&job, &config->peak_dbfs);
}

static void calibrate(QpBenchConfig *config, QpInstrument *instrument, QpDirection side)
{
    g_auto(GStrv) ports = qp_bench_ports(instrument, side);
    for (unsigned c = 0; c < config->n_channels; c++)
        config->calibrations[side][c] =
            qp_calibrations_find(qp_instrument_calibrations(instrument), side,
                                 qp_link_types[config->kind].has_ports[side] ? ports[c] : NULL,
                                 qp_instrument_assumed_calibration(instrument));
}

QpBenchConfig *qp_bench_config_draft(QpInstrument *instrument, GError **error)
{
    GSettings *settings = qp_instrument_settings(instrument);
    g_autoptr(QpBenchConfig) config = g_new0(QpBenchConfig, 1);
    config->plan = chosen_plan(settings, error);
    if (!config->plan || !apply_choices(config->plan, settings, error))
        return NULL;
    config->kind = qp_bench_link_kind(settings);
    config->rate_hz = qp_bench_rate_hz(instrument);
    config->n_channels = qp_bench_n_channels(instrument);
    config->bits = g_settings_get_uint(settings, "bench-bits");
    calibrate(config, instrument, QP_INPUT);
    calibrate(config, instrument, QP_OUTPUT);
    estimate(config);
    return g_steal_pointer(&config);
}

/* The demo's equipment gets its ports when the run begins. */
static gboolean take_ports(QpBenchConfig *config, QpInstrument *instrument, QpDirection side,
                           GError **error)
{
    if (!qp_link_types[config->kind].has_ports[side])
        return TRUE;
    if (qp_instrument_status(instrument).state != QP_SERVER_RUNNING)
        return qp_usage_error(error, _("This link needs a JACK server. Start one, or the demo."));
    const char *const *ports =
        (const char *const *)(config->ports[side] = qp_bench_ports(instrument, side));
    for (unsigned c = 0; !config->simulated && ports[c]; c++) {
        if (!*ports[c])
            return qp_usage_error(error,
                                  side == QP_OUTPUT
                                      ? _("Choose a port to send channel %u to.")
                                      : _("Choose a port for channel %u to return from."),
                                  c + 1);
        if (g_strv_contains(ports + c + 1, ports[c]))
            return qp_usage_error(error, _("Two channels have the port “%s”. Give each its own."),
                                  ports[c]);
        const char *fault = qp_instrument_port_fault(instrument, side, ports[c]);
        if (fault)
            return qp_usage_error(error, "%s", fault);
    }
    return TRUE;
}

static gboolean take_target(QpBenchConfig *config, GSettings *settings, GError **error)
{
    static const struct {
        const char *key, *lack;
    } targets[QP_N_LINK_KINDS] = {
        [QP_LINK_COMMAND] = {"bench-command", N_("Type the command, with {in} and {out} in it.")},
        [QP_LINK_STIMULUS] = {"bench-stimulus", N_("Choose the stimulus file to write.")},
        [QP_LINK_RECORDING] = {"bench-recording", N_("Choose the recording to measure.")},
    };
    if (!targets[config->kind].key)
        return TRUE;
    config->target = chosen_text(settings, targets[config->kind].key);
    config->limit_s = g_settings_get_uint(settings, "bench-time-limit");
    return config->target || qp_usage_error(error, "%s", _(targets[config->kind].lack));
}

/* Each run has a name of its own, so that none replaces another's capture. */
static char *name_capture(GSettings *settings)
{
    g_autofree char *folder = chosen_text(settings, "bench-capture");
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *name = g_date_time_format(now, "capture-%Y%m%d-%H%M%S-%f.wav");
    return folder ? g_build_filename(folder, name, NULL) : NULL;
}

/* The user's name and reference belong to real equipment, and not to the demo's. */
static gboolean take_conditions(QpBenchConfig *config, GSettings *settings, GError **error)
{
    if (!qp_link_types[config->kind].measures)
        return TRUE;
    if (config->kind != QP_LINK_RECORDING)
        config->capture_path = name_capture(settings);
    if (config->simulated) {
        config->equipment = g_strdup_printf(_("%s (simulated)"), _(config->simulated->name));
        return TRUE;
    }
    config->equipment = chosen_text(settings, "bench-equipment");
    config->reference_path = chosen_text(settings, "bench-reference");
    if (!config->reference_path)
        return TRUE;
    config->reference = qp_result_set_load(config->reference_path, error);
    return config->reference && qp_reference_check(config->reference, config->rate_hz,
                                                   config->n_channels, config->bits, error);
}

QpBenchConfig *qp_bench_config_new(QpInstrument *instrument, GError **error)
{
    GSettings *settings = qp_instrument_settings(instrument);
    g_autoptr(QpBenchConfig) config = qp_bench_config_draft(instrument, error);
    if (!config)
        return NULL;
    config->server_name = g_strdup(qp_instrument_server_name(instrument));
    config->simulated = qp_bench_demo_equipment(instrument);
    if (config->simulated && config->kind != QP_LINK_JACK) {
        qp_usage_error(error, "%s", _(qp_bench_no_far_end));
        return NULL;
    }
    gboolean ok = take_ports(config, instrument, QP_OUTPUT, error) &&
                  take_ports(config, instrument, QP_INPUT, error) &&
                  take_target(config, settings, error) && take_conditions(config, settings, error);
    return ok ? g_steal_pointer(&config) : NULL;
}

void qp_bench_config_free(QpBenchConfig *config)
{
    if (!config)
        return;
    g_clear_pointer(&config->plan, qp_plan_free);
    g_clear_pointer(&config->reference, qp_result_set_free);
    g_strfreev(config->ports[QP_INPUT]);
    g_strfreev(config->ports[QP_OUTPUT]);
    g_free(config->server_name);
    g_free(config->target);
    g_free(config->equipment);
    g_free(config->capture_path);
    g_free(config->reference_path);
    g_free(config);
}
