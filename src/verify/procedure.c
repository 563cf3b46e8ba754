/* Runs a procedure and judges its result. */
#include "verify/procedure.h"

#include <glib/gi18n.h>
#include <math.h>

#include "signal/bursts.h"

double qp_stream_tuned_rate_hz(const QpStream *stream)
{
    return round(stream->rate_hz * (1 + stream->clock_error));
}

static QpSpread widen(QpSpread spread, double figure)
{
    if (isnan(figure) || isnan(spread.lowest))
        return (QpSpread){NAN, NAN};
    return (QpSpread){fmin(spread.lowest, figure), fmax(spread.highest, figure)};
}

static const QpBurstPreset *burst_of(const QpProcedure *procedure)
{
    const char *id = procedure->parameters.burst;
    const QpBurstPreset *burst = id ? qp_burst_preset_find(id) : NULL;
    g_assert(burst || !id);
    return burst;
}

static QpParameters parameters_of(const QpProcedure *procedure)
{
    const QpBurstPreset *burst = burst_of(procedure);
    QpParameters given = procedure->parameters;
    if (burst) {
        given.hz = given.hz > 0 ? given.hz : burst->frequency_hz;
        given.seconds = burst->on_s;
        given.period_s = burst->period_s;
    }
    return given;
}

char *qp_procedure_name(const QpProcedure *procedure, gboolean translated)
{
    const char *label = procedure->parameters.label;
    GString *name = g_string_new(translated ? _(procedure->name) : procedure->name);
    if (label)
        g_string_replace(name, "%s", translated ? _(label) : label, 1);
    return g_string_free(name, FALSE);
}

double qp_procedure_top_hz(const QpProcedure *procedure)
{
    return parameters_of(procedure).hz;
}

gboolean qp_procedure_is_carried(const QpProcedure *procedure, double rate_hz)
{
    return qp_procedure_top_hz(procedure) < rate_hz / 2;
}

QpSpread qp_procedure_run(const QpProcedure *procedure, const QpStream *streams, size_t n_streams)
{
    const QpStandard *standard = procedure->standard;
    QpParameters given = parameters_of(procedure);
    QpSpread spread = {INFINITY, -INFINITY};
    for (size_t m = 0; m == 0 || (m < QP_MOST_METERS && standard->meters[m]); m++) {
        for (size_t s = 0; s < n_streams; s++) {
            if (!qp_procedure_is_carried(procedure, streams[s].rate_hz))
                continue;
            QpTrial trial = {standard->meters[m], streams[s], standard->settle_s, given};
            spread = widen(spread, procedure->measure(&trial));
        }
    }
    return spread;
}

QpSpread qp_procedure_stated_limits(const QpProcedure *procedure)
{
    const QpBurstPreset *burst = burst_of(procedure);
    return burst ? (QpSpread){burst->low_db, burst->high_db}
                 : (QpSpread){procedure->low, procedure->high};
}

gboolean qp_spread_is_within(QpSpread measured, QpSpread limits)
{
    return limits.lowest <= measured.lowest && measured.lowest <= measured.highest &&
           measured.highest <= limits.highest;
}

double qp_worse(double error, double other)
{
    return isnan(error) || fabs(error) > fabs(other) ? error : other;
}
