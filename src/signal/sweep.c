/* A logarithmic sweep, faded at both ends so that it can repeat without a click. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "signal/maker.h"

static const double fade_s = 0.005;
static const double shortest_s = 0.05;

static double end_hz(const QpSignal *signal)
{
    double asked_hz = signal->settings.end_hz;
    return asked_hz != 0 ? asked_hz : fmin(20000, 0.46 * signal->rate_hz);
}

static gboolean prepare(QpSignal *signal, GError **error)
{
    if (!(signal->settings.period_s >= shortest_s))
        return qp_usage_error(error, _("A sweep needs at least %g s."), shortest_s);
    signal->n_cycle = (guint64)round(signal->settings.period_s * signal->rate_hz);
    return qp_signal_check_hz(signal, end_hz(signal), error);
}

static double sample(const QpSignal *signal, guint64 frame)
{
    guint64 place = frame % signal->n_cycle, n_fade = (guint64)(fade_s * signal->rate_hz);
    double start_hz = signal->settings.frequency_hz;
    double growth = log(end_hz(signal) / start_hz) / (double)signal->n_cycle; /* in each frame */
    double stretched = growth != 0 ? expm1(growth * (double)place) / growth : (double)place;
    return qp_ramp(place, n_fade) * qp_ramp(signal->n_cycle - 1 - place, n_fade) *
           sin(2 * M_PI * start_hz * stretched / signal->rate_hz);
}

const QpSignalMaker qp_maker_sweep = {.prepare = prepare, .sample = sample};
