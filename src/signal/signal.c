/* A test signal being made: its maker's waveform, each channel's gain, and dither. */
#include "signal/maker.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "dsp/decibels.h"
#include "signal/dither.h"

static const double glide_s = 0.02;

static double peak_dbfs(const QpSignal *signal, double level_dbfs)
{
    return signal->peak > 0 ? level_dbfs + qp_db(signal->peak) : -INFINITY;
}

gboolean qp_signal_check_hz(const QpSignal *signal, double hz, GError **error)
{
    return (hz > 0 && hz < signal->rate_hz / 2.0) ||
           qp_usage_error(error,
                          _("A rate of %u Hz cannot carry %g Hz. Frequencies must be above 0 and "
                            "below %g Hz."),
                          signal->rate_hz, hz, signal->rate_hz / 2.0);
}

static gboolean check_level(const QpSignal *signal, double level_dbfs, GError **error)
{
    /* The allowance is for rounding, in a three-level signal that peaks at exactly full scale. */
    return peak_dbfs(signal, level_dbfs) <= 1e-9 ||
           qp_usage_error(error, _("A level of %+.2f dBFS would clip. Choose %.2f dBFS or less."),
                          level_dbfs, floor(1e-6 - 100 * qp_db(signal->peak)) / 100);
}

static void set_gains(QpSignal *signal)
{
    const QpSignalSettings *settings = &signal->settings;
    for (unsigned c = 0; c < signal->n_channels; c++) {
        double gain = MIN(qp_gain(settings->level_dbfs + settings->trim_db[c]),
                          qp_dither_room(settings->bits) / signal->peak);
        signal->gain[c] = settings->muted >> c & 1 ? 0 : settings->inverted >> c & 1 ? -gain : gain;
    }
}

QpSignal *qp_signal_new(const QpSignalSettings *settings, unsigned rate_hz, unsigned n_channels,
                        GError **error)
{
    g_autoptr(QpSignal) signal = g_new(QpSignal, 1);
    *signal = (QpSignal){*settings, rate_hz, n_channels, .peak = 1, .n_glided = G_MAXUINT32};
    const QpSignalType *type = settings->type;
    if ((type->takes & QP_TAKES_FREQUENCY &&
         !qp_signal_check_hz(signal, settings->frequency_hz, error)) ||
        (type->maker->prepare && !type->maker->prepare(signal, error)) ||
        !check_level(signal, settings->level_dbfs, error))
        return NULL;
    set_gains(signal);
    return g_steal_pointer(&signal);
}

void qp_signal_free(QpSignal *signal)
{
    g_free(signal->state);
    g_free(signal);
}

double qp_signal_peak_dbfs(const QpSignal *signal)
{
    return peak_dbfs(signal, signal->settings.level_dbfs);
}

guint64 qp_signal_cycle_frames(const QpSignal *signal)
{
    return signal->n_cycle;
}

gboolean qp_signal_is_single(const QpSignal *signal)
{
    return signal->is_single;
}

static gboolean is_same_waveform(const QpSignalSettings *a, const QpSignalSettings *b)
{
    return a->type->maker == b->type->maker && a->frequency_hz == b->frequency_hz &&
           a->end_hz == b->end_hz && a->on_s == b->on_s && a->period_s == b->period_s &&
           a->deviation_percent == b->deviation_percent && a->modulation_hz == b->modulation_hz &&
           a->n_tones == b->n_tones && a->n_record == b->n_record && a->set_b == b->set_b &&
           a->bits == b->bits;
}

static guint64 n_glide(const QpSignal *signal)
{
    return (guint64)(glide_s * signal->rate_hz);
}

static double gain_at(const QpSignal *signal, unsigned channel, size_t offset)
{
    double share = qp_ramp(signal->n_glided + offset, n_glide(signal));
    return share * signal->gain[channel] + (1 - share) * signal->earlier_gain[channel];
}

gboolean qp_signal_glide(QpSignal *signal, const QpSignalSettings *settings)
{
    if (!is_same_waveform(&signal->settings, settings) ||
        !check_level(signal, settings->level_dbfs, NULL))
        return FALSE;
    for (unsigned c = 0; c < signal->n_channels; c++)
        signal->earlier_gain[c] = gain_at(signal, c, 0);
    signal->settings = *settings;
    signal->n_glided = 0;
    set_gains(signal);
    return TRUE;
}

static void make_waveform(QpSignal *signal, QpBlock *block)
{
    const QpSignalMaker *maker = signal->settings.type->maker;
    if (maker->render) {
        maker->render(signal, block);
        return;
    }
    for (size_t i = 0; i < block->n_frames; i++)
        block->channel[0][i] = maker->sample(signal, signal->frame + i);
    for (unsigned c = 1; c < block->n_channels; c++)
        memcpy(block->channel[c], block->channel[0], block->n_frames * sizeof(double));
}

static void finish_channel(const QpSignal *signal, unsigned c, double *samples, size_t n_frames)
{
    size_t n_gliding =
        (size_t)MIN(n_frames, n_glide(signal) - MIN(n_glide(signal), signal->n_glided));
    for (size_t i = 0; i < n_gliding; i++)
        samples[i] *= gain_at(signal, c, i);
    for (size_t i = n_gliding; i < n_frames; i++)
        samples[i] *= signal->gain[c];
    if (signal->settings.type->maker != &qp_maker_silence)
        qp_dither(samples, signal->settings.muted >> c & 1 ? n_gliding : n_frames,
                  signal->settings.bits, c, signal->frame);
}

void qp_signal_render(QpSignal *signal, QpBlock *block, size_t n_frames)
{
    block->n_frames = n_frames;
    make_waveform(signal, block);
    for (unsigned c = 0; c < block->n_channels; c++)
        finish_channel(signal, c, block->channel[c], n_frames);
    signal->frame += n_frames;
    signal->n_glided += n_frames;
}
