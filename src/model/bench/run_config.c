/* The user's choices, read once and checked. */
#include "model/bench/run_config.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "model/calibration.h"
#include "report/results/json.h"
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

QpJob qp_bench_order_job(const QpBenchOrder *order)
{
    return (QpJob){.plan = order->plan,
                   .reference = order->reference,
                   .reference_name = order->reference_path,
                   .equipment = order->equipment,
                   .outputs = order->calibrations[QP_OUTPUT],
                   .inputs = order->calibrations[QP_INPUT]};
}

static gboolean agree(void *data, const QpQuestion *question, double *answer)
{
    *answer = 1;
    return TRUE;
}

QpLink qp_bench_order_outline(const QpBenchOrder *order)
{
    return qp_link_outline(qp_bench_ways[order->way].kind,
                           &(QpLinkOptions){order->rate_hz, order->n_channels, order->bits, NULL});
}

static void estimate(QpBenchOrder *order)
{
    QpLink link = qp_bench_order_outline(order);
    QpJob job = qp_bench_order_job(order);
    job.ask = agree;
    job.link = &link;
    order->seconds = qp_job_estimate(&job, &order->peak_dbfs);
}

static void calibrate(QpBenchOrder *order, QpInstrument *instrument, QpDirection side)
{
    g_auto(GStrv) ports = qp_bench_ports(instrument, side);
    for (unsigned c = 0; c < order->n_channels; c++)
        order->calibrations[side][c] =
            qp_calibrations_find(qp_instrument_calibrations(instrument), side,
                                 qp_bench_ways[order->way].has_ports[side] ? ports[c] : NULL,
                                 qp_instrument_assumed_calibration(instrument));
}

QpBenchOrder *qp_bench_order_draft(QpInstrument *instrument, GError **error)
{
    GSettings *settings = qp_instrument_settings(instrument);
    g_autoptr(QpBenchOrder) order = g_new0(QpBenchOrder, 1);
    order->plan = chosen_plan(settings, error);
    if (!order->plan)
        return NULL;
    order->way = qp_bench_way(settings);
    order->rate_hz = qp_bench_rate_hz(instrument);
    order->n_channels = qp_bench_n_channels(instrument);
    order->bits = g_settings_get_uint(settings, "bench-bits");
    calibrate(order, instrument, QP_INPUT);
    calibrate(order, instrument, QP_OUTPUT);
    estimate(order);
    return g_steal_pointer(&order);
}

/* The demo's equipment gets its ports when the run begins. */
static gboolean take_ports(QpBenchOrder *order, QpInstrument *instrument, QpDirection side,
                           GError **error)
{
    QpJack *jack = qp_engine_jack(qp_instrument_engine(instrument));
    if (!qp_bench_ways[order->way].has_ports[side])
        return TRUE;
    if (!jack)
        return qp_usage_error(error, _("This link needs a JACK server. Start one, or the demo."));
    const char *const *ports =
        (const char *const *)(order->ports[side] = qp_bench_ports(instrument, side));
    for (unsigned c = 0; !order->simulated && ports[c]; c++) {
        if (!*ports[c])
            return qp_usage_error(error,
                                  side == QP_OUTPUT
                                      ? _("Choose a port to send channel %u to.")
                                      : _("Choose a port for channel %u to return from."),
                                  c + 1);
        if (g_strv_contains(ports + c + 1, ports[c]))
            return qp_usage_error(error, _("Two channels have the port “%s”. Give each its own."),
                                  ports[c]);
        if (!qp_ports_check(jack, side, ports[c], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean take_target(QpBenchOrder *order, GSettings *settings, GError **error)
{
    static const struct {
        const char *key, *lack;
    } targets[QP_N_BENCH_WAYS] = {
        [QP_BENCH_COMMAND] = {"bench-command", N_("Type the command, with {in} and {out} in it.")},
        [QP_BENCH_STIMULUS] = {"bench-stimulus", N_("Choose the stimulus file to write.")},
        [QP_BENCH_RECORDING] = {"bench-recording", N_("Choose the recording to measure.")},
    };
    if (!targets[order->way].key)
        return TRUE;
    order->target = chosen_text(settings, targets[order->way].key);
    order->limit_s = g_settings_get_uint(settings, "bench-time-limit");
    return order->target || qp_usage_error(error, "%s", _(targets[order->way].lack));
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
static gboolean take_conditions(QpBenchOrder *order, GSettings *settings, GError **error)
{
    if (!qp_bench_ways[order->way].measures)
        return TRUE;
    if (order->way != QP_BENCH_RECORDING)
        order->capture_path = name_capture(settings);
    if (order->simulated) {
        order->equipment = g_strdup_printf(_("%s (simulated)"), _(order->simulated->name));
        return TRUE;
    }
    order->equipment = chosen_text(settings, "bench-equipment");
    order->reference_path = chosen_text(settings, "bench-reference");
    if (!order->reference_path)
        return TRUE;
    order->reference = qp_record_load(order->reference_path, error);
    return order->reference && qp_reference_check(order->reference, order->rate_hz,
                                                  order->n_channels, order->bits, error);
}

QpBenchOrder *qp_bench_order_new(QpInstrument *instrument, GError **error)
{
    GSettings *settings = qp_instrument_settings(instrument);
    g_autoptr(QpBenchOrder) order = qp_bench_order_draft(instrument, error);
    if (!order)
        return NULL;
    order->server_name = g_strdup(qp_instrument_server_name(instrument));
    order->simulated = qp_bench_demo_equipment(instrument);
    if (order->simulated && order->way != QP_BENCH_JACK) {
        qp_usage_error(error, "%s", _(qp_bench_no_far_end));
        return NULL;
    }
    gboolean ok = take_ports(order, instrument, QP_OUTPUT, error) &&
                  take_ports(order, instrument, QP_INPUT, error) &&
                  take_target(order, settings, error) && take_conditions(order, settings, error);
    return ok ? g_steal_pointer(&order) : NULL;
}

void qp_bench_order_free(QpBenchOrder *order)
{
    if (!order)
        return;
    g_clear_pointer(&order->plan, qp_plan_free);
    g_clear_pointer(&order->reference, qp_record_free);
    g_strfreev(order->ports[QP_INPUT]);
    g_strfreev(order->ports[QP_OUTPUT]);
    g_free(order->server_name);
    g_free(order->target);
    g_free(order->equipment);
    g_free(order->capture_path);
    g_free(order->reference_path);
    g_free(order);
}
