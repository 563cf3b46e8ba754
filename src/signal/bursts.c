/* Tone bursts and impulses. Each begins on a frame, so that all are alike. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "signal/maker.h"

/* In frames, and not whole ones: a train of bursts keeps its period over any time. */
typedef struct {
    double on;
    double period;
} Gate;

static gboolean set_gate(QpSignal *signal, double on_s, double period_s, GError **error)
{
    if (period_s != 0 && !(period_s >= on_s * (1 - 1e-9)))
        return qp_usage_error(error, _("The period must be at least as long as the burst: %g s."),
                              on_s);
    Gate gate = {on_s * signal->rate_hz, period_s * signal->rate_hz};
    signal->state = g_memdup2(&gate, sizeof gate);
    signal->is_single = period_s == 0;
    signal->n_cycle = (guint64)ceil((signal->is_single ? gate.on : gate.period) - 1e-6);
    return TRUE;
}

static guint64 frames_since_start(const Gate *gate, guint64 frame)
{
    if (gate->period == 0)
        return frame;
    double start = ceil(floor(((double)frame + 0.5) / gate->period) * gate->period - 0.5);
    return frame - MIN(frame, (guint64)start);
}

static gboolean prepare_burst(QpSignal *signal, GError **error)
{
    const QpSignalSettings *settings = &signal->settings;
    double n_cycles = round(settings->on_s * settings->frequency_hz);
    if (!(n_cycles >= 1))
        return qp_usage_error(error, _("A burst needs a whole cycle: %g s at %g Hz."),
                              1 / settings->frequency_hz, settings->frequency_hz);
    return set_gate(signal, n_cycles / settings->frequency_hz, settings->period_s, error);
}

/* IEC 61606-3 §6.2.1.1.7. */
static gboolean prepare_polarity(QpSignal *signal, GError **error)
{
    double hz = signal->settings.frequency_hz;
    return set_gate(signal, 5 / hz, 25 / hz, error);
}

static double burst(const QpSignal *signal, guint64 frame)
{
    const Gate *gate = signal->state;
    guint64 place = frames_since_start(gate, frame);
    if ((double)place >= gate->on - 1e-6)
        return 0;
    return qp_sine_at(signal->settings.frequency_hz, place, signal->rate_hz);
}

const QpSignalMaker qp_maker_burst = {.prepare = prepare_burst, .sample = burst};
const QpSignalMaker qp_maker_polarity = {.prepare = prepare_polarity, .sample = burst};

static gboolean prepare_impulse(QpSignal *signal, GError **error)
{
    return set_gate(signal, 1.0 / signal->rate_hz, signal->settings.period_s, error);
}

static double impulse(const QpSignal *signal, guint64 frame)
{
    return frames_since_start(signal->state, frame) == 0;
}

const QpSignalMaker qp_maker_impulse = {.prepare = prepare_impulse, .sample = impulse};
