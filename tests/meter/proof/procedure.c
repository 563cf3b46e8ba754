/* Runs a procedure and judges its result. */
#include "procedure.h"

#include <math.h>

static QpSpread widen(QpSpread spread, double figure)
{
    if (isnan(figure) || isnan(spread.lowest))
        return (QpSpread){NAN, NAN};
    return (QpSpread){fmin(spread.lowest, figure), fmax(spread.highest, figure)};
}

QpSpread qp_procedure_run(const QpProcedure *procedure, const QpStream *streams, size_t n_streams)
{
    const QpStandard *standard = procedure->standard;
    QpSpread spread = {INFINITY, -INFINITY};
    for (size_t m = 0; m == 0 || (m < QP_MOST_METERS && standard->meters[m]); m++) {
        for (size_t s = 0; s < n_streams; s++) {
            /* A rate that cannot carry the stimulus has nothing to show. */
            if (procedure->parameters.hz >= streams[s].rate_hz / 2)
                continue;
            QpTrial trial = {standard->meters[m], streams[s], standard->settle_s,
                             procedure->parameters};
            spread = widen(spread, procedure->measure(&trial));
        }
    }
    return spread;
}

QpSpread qp_procedure_limits(const QpProcedure *procedure)
{
    double margin =
        procedure->terms & QP_HALF_TOLERANCE ? (procedure->high - procedure->low) / 4 : 0;
    return (QpSpread){procedure->low + margin, procedure->high - margin};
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
