/* Tone bursts, those in the standards' tables, and impulses. Each begins on a frame, so that all
 * are alike. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "signal/bursts.h"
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

static const char type_1[] = N_("PPM Type I (DIN, Nordic)");
static const char type_2[] = N_("PPM Type II (BBC, EBU)");
static const char noise[] = N_("CCIR 468 noise meter");

const QpBurstPreset qp_burst_presets[] = {
    /* IEC 60268-10 §28. */
    {"type1-10ms", type_1, 5000, 0.01, 0, -1, -1.5, -0.5},
    {"type1-5ms", type_1, 5000, 0.005, 0, -2, -3, -1},
    {"type1-3ms", type_1, 5000, 0.003, 0, -4, -5, -3},
    {"type1-0.4ms", type_1, 5000, 0.0004, 0, -15, -19, -11},
    /* EBU Tech 3205. 1.5 ms holds no whole number of cycles of 5 kHz, so that burst has eight. */
    {"type2-100ms", type_2, 5000, 0.1, 0, 0, -0.5, 0.5},
    {"type2-10ms", type_2, 5000, 0.01, 0, -2, -2.5, -1.5},
    {"type2-5ms", type_2, 5000, 0.005, 0, -4, -4.75, -3.25},
    {"type2-1.5ms", type_2, 8 / 0.0015, 0.0015, 0, -9, -10, -8},
    {"type2-0.5ms", type_2, 10000, 0.0005, 0, -17, -19, -15},
    /* CCIR 468, Tables II and III. */
    {"468-1ms", noise, 5000, 0.001, 0, -15.4, -17.4, -13.4},
    {"468-2ms", noise, 5000, 0.002, 0, -11.5, -13.0, -10.0},
    {"468-5ms", noise, 5000, 0.005, 0, -8.0, -9.3, -6.6},
    {"468-10ms", noise, 5000, 0.01, 0, -6.4, -7.7, -5.2},
    {"468-20ms", noise, 5000, 0.02, 0, -5.7, -7.1, -4.4},
    {"468-50ms", noise, 5000, 0.05, 0, -4.6, -6.0, -3.3},
    {"468-100ms", noise, 5000, 0.1, 0, -3.3, -4.7, -2.2},
    {"468-200ms", noise, 5000, 0.2, 0, -1.9, -3.3, -0.7},
    {"468-2hz", noise, 5000, 0.005, 0.5, -6.4, -7.3, -5.5},
    {"468-10hz", noise, 5000, 0.005, 0.1, -2.3, -2.9, -1.7},
    {"468-100hz", noise, 5000, 0.005, 0.01, -0.25, -0.5, 0},
};

const size_t qp_n_burst_presets = G_N_ELEMENTS(qp_burst_presets);

const QpBurstPreset *qp_burst_preset_find(const char *id)
{
    for (size_t i = 0; i < qp_n_burst_presets; i++)
        if (g_ascii_strcasecmp(id, qp_burst_presets[i].id) == 0)
            return &qp_burst_presets[i];
    return NULL;
}

void qp_burst_preset_apply(const QpBurstPreset *preset, QpSignalSettings *settings)
{
    settings->frequency_hz = preset->frequency_hz;
    settings->on_s = preset->on_s;
    settings->period_s = preset->period_s;
}

char *qp_burst_preset_name(const QpBurstPreset *preset)
{
    if (preset->period_s == 0)
        return g_strdup_printf(_("%g ms"), 1000 * preset->on_s);
    return g_strdup_printf(_("%g ms, %g a second"), 1000 * preset->on_s, 1 / preset->period_s);
}

char *qp_burst_preset_expectation(const QpBurstPreset *preset)
{
    return g_strdup_printf(_("%s should read %g dB (%g to %g) against the steady tone."),
                           _(preset->meter), preset->reading_db, preset->low_db, preset->high_db);
}
