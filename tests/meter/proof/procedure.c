/* Runs a procedure and judges its result. */
#include "procedure.h"

#include <math.h>

#include "signal/burst_presets.h"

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

QpSpread qp_procedure_run(const QpProcedure *procedure, const QpStream *streams, size_t n_streams)
{
    const QpStandard *standard = procedure->standard;
    QpParameters given = parameters_of(procedure);
    QpSpread spread = {INFINITY, -INFINITY};
    for (size_t m = 0; m == 0 || (m < QP_MOST_METERS && standard->meters[m]); m++) {
        for (size_t s = 0; s < n_streams; s++) {
            /* A rate that cannot carry the stimulus has nothing to show. */
            if (given.hz >= streams[s].rate_hz / 2)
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

QpSpread qp_procedure_limits(const QpProcedure *procedure)
{
    QpSpread stated = qp_procedure_stated_limits(procedure);
    if (!(procedure->terms & QP_HALF_TOLERANCE))
        return stated;
    const QpBurstPreset *burst = burst_of(procedure);
    double nominal = burst ? burst->reading_db : (stated.lowest + stated.highest) / 2;
    return (QpSpread){(stated.lowest + nominal) / 2, (stated.highest + nominal) / 2};
}

gboolean qp_procedure_holds(const QpProcedure *procedure, QpSpread measured)
{
    QpSpread limits = qp_procedure_limits(procedure);
    return limits.lowest <= measured.lowest && measured.lowest <= measured.highest &&
           measured.highest <= limits.highest;
}

double qp_worse(double error, double other)
{
    return isnan(error) || fabs(error) > fabs(other) ? error : other;
}
