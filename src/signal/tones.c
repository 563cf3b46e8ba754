/* Unbroken tones, steady or swept, and silence. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "signal/maker.h"
#include "signal/types.h"

static double sine(const QpSignal *signal, guint64 frame)
{
    return qp_sine_at(signal->settings.frequency_hz, frame, signal->rate_hz);
}

const QpSignalMaker qp_maker_sine = {.sample = sine};

/* IEC 60268-10 §15.2: the crests of one polarity are clipped to 25 %, and the DC is removed. */
static double asymmetric(const QpSignal *signal, guint64 frame)
{
    const double trough = 0.25;
    double mean = (sqrt(1 - trough * trough) - trough * acos(trough)) / M_PI;
    return (fmax(sine(signal, frame), -trough) - mean) / (1 - mean);
}

const QpSignalMaker qp_maker_asymmetric = {.sample = asymmetric};

const QpTwinTone qp_close_twin = {{18000, 20000}, {0.5, 0.5}};
const QpTwinTone qp_spread_twin = {{41, 7993}, {0.8, 0.2}};

static const QpTwinTone *twin_of(const QpSignal *signal)
{
    return signal->settings.type->maker == &qp_maker_twin_tone ? &qp_close_twin : &qp_spread_twin;
}

static gboolean prepare_twin(QpSignal *signal, GError **error)
{
    return qp_signal_check_hz(signal, twin_of(signal)->hz[1], error);
}

static double twin(const QpSignal *signal, guint64 frame)
{
    const QpTwinTone *tones = twin_of(signal);
    return tones->share[0] * qp_sine_at(tones->hz[0], frame, signal->rate_hz) +
           tones->share[1] * qp_sine_at(tones->hz[1], frame, signal->rate_hz);
}

const QpSignalMaker qp_maker_twin_tone = {.prepare = prepare_twin, .sample = twin};
const QpSignalMaker qp_maker_spread_tone = {.prepare = prepare_twin, .sample = twin};

static double deviation_hz(const QpSignalSettings *settings)
{
    return settings->frequency_hz * settings->deviation_percent / 100;
}

static gboolean prepare_flutter(QpSignal *signal, GError **error)
{
    const QpSignalSettings *settings = &signal->settings;
    double reach_hz = deviation_hz(settings) + settings->modulation_hz;
    if (!(settings->modulation_hz > 0 && settings->deviation_percent >= 0 &&
          reach_hz < settings->frequency_hz))
        return qp_usage_error(error, _("The modulation must be above 0 Hz, and with the deviation "
                                       "it must be less than the tone's frequency."));
    return qp_signal_check_hz(signal, settings->frequency_hz + reach_hz, error);
}

static double flutter(const QpSignal *signal, guint64 frame)
{
    const QpSignalSettings *settings = &signal->settings;
    double index = deviation_hz(settings) / settings->modulation_hz;
    return sin(2 * M_PI * qp_cycles_at(settings->frequency_hz, frame, signal->rate_hz) +
               index * qp_sine_at(settings->modulation_hz, frame, signal->rate_hz));
}

const QpSignalMaker qp_maker_flutter = {.prepare = prepare_flutter, .sample = flutter};

/* The sweep is logarithmic, and faded at both ends so that it can repeat without a click. */
static const double fade_s = 0.005, shortest_s = 0.05;

static double end_hz(const QpSignal *signal)
{
    double asked_hz = signal->settings.end_hz;
    return asked_hz != 0 ? asked_hz : fmin(20000, 0.46 * signal->rate_hz);
}

static gboolean prepare_sweep(QpSignal *signal, GError **error)
{
    if (!(signal->settings.period_s >= shortest_s))
        return qp_usage_error(error, _("A sweep needs at least %g s."), shortest_s);
    signal->n_cycle = (guint64)round(signal->settings.period_s * signal->rate_hz);
    return qp_signal_check_hz(signal, end_hz(signal), error);
}

static double sweep(const QpSignal *signal, guint64 frame)
{
    guint64 place = frame % signal->n_cycle, n_fade = (guint64)(fade_s * signal->rate_hz);
    double start_hz = signal->settings.frequency_hz;
    double growth = log(end_hz(signal) / start_hz) / (double)signal->n_cycle; /* in each frame */
    double stretched = growth != 0 ? expm1(growth * (double)place) / growth : (double)place;
    return qp_ramp(place, n_fade) * qp_ramp(signal->n_cycle - 1 - place, n_fade) *
           sin(2 * M_PI * start_hz * stretched / signal->rate_hz);
}

const QpSignalMaker qp_maker_sweep = {.prepare = prepare_sweep, .sample = sweep};

static gboolean prepare_silence(QpSignal *signal, GError **error)
{
    signal->peak = 0;
    return TRUE;
}

static gboolean prepare_dither(QpSignal *signal, GError **error)
{
    if (!signal->settings.bits)
        return qp_usage_error(error, _("Dither needs a word length: 16, 20, 24 or 32 bits."));
    return prepare_silence(signal, error);
}

static double zero(const QpSignal *signal, guint64 frame)
{
    return 0;
}

const QpSignalMaker qp_maker_silence = {.prepare = prepare_silence, .sample = zero};
const QpSignalMaker qp_maker_dither = {.prepare = prepare_dither, .sample = zero};
