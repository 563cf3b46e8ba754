/* A signal with a beginning and an end, and a ramp at each. */
#include "signal/faded_signal.h"

#include <string.h>

#include "signal/maker.h"

static const double ramp_s = 0.01;
static const guint64 endless = G_MAXINT64;

struct QpFadedSignal {
    QpSignal *signal;
    guint64 n_ramp;
    guint64 n_made;
    guint64 n_total;
};

QpFadedSignal *qp_faded_signal_new(const QpSignalSettings *settings, double duration_s,
                                   unsigned rate_hz, unsigned n_channels, GError **error)
{
    QpSignal *signal = qp_signal_new(settings, rate_hz, n_channels, error);
    if (!signal)
        return NULL;
    double n_frames = round(duration_s * rate_hz);
    QpFadedSignal *faded = g_new(QpFadedSignal, 1);
    *faded = (QpFadedSignal){
        .signal = signal,
        .n_ramp = (guint64)round(ramp_s * rate_hz),
        .n_total = duration_s > 0.0 && n_frames < (double)endless ? (guint64)n_frames : endless,
    };
    if (qp_signal_is_single(signal) && faded->n_total == endless)
        faded->n_total = qp_signal_cycle_frames(signal) + faded->n_ramp;
    return faded;
}

void qp_faded_signal_free(QpFadedSignal *faded)
{
    if (faded)
        qp_signal_free(faded->signal);
    g_free(faded);
}

QpFadedSignal *qp_faded_signal_at_rate(const QpFadedSignal *faded, unsigned rate_hz, GError **error)
{
    guint64 n_left = MAX(faded->n_total - faded->n_made, faded->n_ramp + 1) - faded->n_ramp;
    double left_s = faded->n_total == endless ? 0.0 : (double)n_left / faded->signal->rate_hz;
    return qp_faded_signal_new(&faded->signal->settings, left_s, rate_hz, faded->signal->n_channels,
                               error);
}

unsigned qp_faded_signal_rate_hz(const QpFadedSignal *faded)
{
    return faded->signal->rate_hz;
}

void qp_faded_signal_fade(QpFadedSignal *faded)
{
    faded->n_total = faded->n_made ? MIN(faded->n_total, faded->n_made + faded->n_ramp) : 0;
}

gboolean qp_faded_signal_is_fading(const QpFadedSignal *faded)
{
    return faded->n_total - faded->n_made <= faded->n_ramp;
}

gboolean qp_faded_signal_glide(QpFadedSignal *faded, const QpSignalSettings *settings,
                               unsigned n_channels)
{
    return n_channels == faded->signal->n_channels && qp_signal_glide(faded->signal, settings);
}

static double gain_now(const QpFadedSignal *faded)
{
    gboolean is_gated = (faded->signal->settings.type->traits & QP_SIGNAL_GATED) != 0;
    return qp_ramp(faded->n_made, is_gated ? 0 : faded->n_ramp) *
           qp_ramp(faded->n_total - 1 - faded->n_made, faded->n_ramp);
}

gboolean qp_faded_signal_render(QpFadedSignal *faded, QpBlock *block)
{
    block->n_frames = (size_t)MIN(QP_BLOCK_FRAMES, faded->n_total - faded->n_made);
    QpBlock own = *block;
    own.n_channels = faded->signal->n_channels;
    if (block->n_frames > 0)
        qp_signal_render(faded->signal, &own, block->n_frames);
    for (unsigned c = faded->signal->n_channels; c < block->n_channels; c++)
        memset(block->channel[c], 0, block->n_frames * sizeof(double));
    for (size_t i = 0; i < block->n_frames; i++, faded->n_made++) {
        double gain = gain_now(faded);
        for (unsigned c = 0; gain < 1.0 && c < faded->signal->n_channels; c++)
            block->channel[c][i] *= gain;
    }
    return faded->n_made < faded->n_total;
}
