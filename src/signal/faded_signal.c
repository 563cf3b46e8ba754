/* A signal with a beginning and an end, and a ramp at each. */
#include "signal/faded_signal.h"

#include <string.h>

#include "dsp/phase.h"

static const double ramp_s = 0.01;
static const guint64 endless = G_MAXINT64;

struct QpVoice {
    QpSignal *signal;
    unsigned rate_hz;
    unsigned n_channels;
    guint64 n_ramp;
    guint64 n_made;
    guint64 n_total;
};

QpVoice *qp_voice_new(const QpSignalSettings *settings, double duration_s, unsigned rate_hz,
                      unsigned n_channels, GError **error)
{
    QpSignal *signal = qp_signal_new(settings, rate_hz, n_channels, error);
    if (!signal)
        return NULL;
    double n_frames = round(duration_s * rate_hz);
    QpVoice *voice = g_new(QpVoice, 1);
    *voice = (QpVoice){
        .signal = signal,
        .rate_hz = rate_hz,
        .n_channels = n_channels,
        .n_ramp = (guint64)round(ramp_s * rate_hz),
        .n_total = duration_s > 0.0 && n_frames < (double)endless ? (guint64)n_frames : endless,
    };
    if (qp_signal_is_single(signal) && voice->n_total == endless)
        voice->n_total = qp_signal_cycle_frames(signal) + voice->n_ramp;
    return voice;
}

void qp_voice_free(QpVoice *voice)
{
    if (voice)
        qp_signal_free(voice->signal);
    g_free(voice);
}

QpVoice *qp_voice_at_rate(const QpVoice *voice, unsigned rate_hz, GError **error)
{
    guint64 n_left = MAX(voice->n_total - voice->n_made, voice->n_ramp + 1) - voice->n_ramp;
    double left_s = voice->n_total == endless ? 0.0 : (double)n_left / voice->rate_hz;
    return qp_voice_new(qp_signal_settings(voice->signal), left_s, rate_hz, voice->n_channels,
                        error);
}

unsigned qp_voice_rate_hz(const QpVoice *voice)
{
    return voice->rate_hz;
}

unsigned qp_voice_n_channels(const QpVoice *voice)
{
    return voice->n_channels;
}

void qp_voice_fade(QpVoice *voice)
{
    voice->n_total = voice->n_made ? MIN(voice->n_total, voice->n_made + voice->n_ramp) : 0;
}

gboolean qp_voice_is_fading(const QpVoice *voice)
{
    return voice->n_total - voice->n_made <= voice->n_ramp;
}

gboolean qp_voice_glide(QpVoice *voice, const QpSignalSettings *settings)
{
    return !qp_voice_is_fading(voice) && qp_signal_glide(voice->signal, settings);
}

static double gain_now(const QpVoice *voice)
{
    gboolean is_gated = (qp_signal_settings(voice->signal)->type->traits & QP_SIGNAL_GATED) != 0;
    return qp_ramp(voice->n_made, is_gated ? 0 : voice->n_ramp) *
           qp_ramp(voice->n_total - 1 - voice->n_made, voice->n_ramp);
}

gboolean qp_voice_render(QpVoice *voice, QpBlock *block)
{
    block->n_frames = (size_t)MIN(QP_BLOCK_FRAMES, voice->n_total - voice->n_made);
    QpBlock own = *block;
    own.n_channels = voice->n_channels;
    if (block->n_frames > 0)
        qp_signal_render(voice->signal, &own, block->n_frames);
    for (unsigned c = voice->n_channels; c < block->n_channels; c++)
        memset(block->channel[c], 0, block->n_frames * sizeof(double));
    for (size_t i = 0; i < block->n_frames; i++, voice->n_made++) {
        double gain = gain_now(voice);
        for (unsigned c = 0; gain < 1.0 && c < voice->n_channels; c++)
            block->channel[c][i] *= gain;
    }
    return voice->n_made < voice->n_total;
}
