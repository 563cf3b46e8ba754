/* A stretch of a signal, held in memory to be examined. */
#include "take.h"

#include <math.h>
#include <string.h>

#include "support/suite.h"

QpSignalSettings qp_default_settings(const char *id)
{
    const QpSignalType *type = qp_signal_type_find(id);
    ck_assert_ptr_nonnull(type);
    return qp_signal_defaults(type, -18);
}

QpTake *qp_take_next(QpSignal *signal, unsigned n_channels, size_t n_frames, size_t n_block)
{
    QpTake *take = g_new0(QpTake, 1);
    take->n_frames = n_frames;
    g_autoptr(QpBlock) block = qp_block_new(n_channels);
    for (unsigned c = 0; c < n_channels; c++)
        take->channel[c] = g_new(double, n_frames);
    for (size_t done = 0; done < n_frames; done += block->n_frames) {
        qp_signal_render(signal, block, MIN(n_block, n_frames - done));
        for (unsigned c = 0; c < n_channels; c++)
            memcpy(take->channel[c] + done, block->channel[c], block->n_frames * sizeof(double));
    }
    return take;
}

QpTake *qp_take(const QpSignalSettings *settings, unsigned rate_hz, unsigned n_channels,
                double seconds)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QpSignal) signal = qp_signal_new(settings, rate_hz, n_channels, &error);
    ck_assert_msg(signal, "%s", error->message);
    QpTake *take = qp_take_next(signal, n_channels, (size_t)round(seconds * rate_hz), 1000);
    take->rate_hz = rate_hz;
    return take;
}

void qp_take_free(QpTake *take)
{
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        g_free(take->channel[c]);
    g_free(take);
}

double complex qp_take_component(const QpTake *take, unsigned channel, double hz, double from_s,
                                 double to_s)
{
    size_t first = (size_t)round(from_s * take->rate_hz), end = (size_t)round(to_s * take->rate_hz);
    double complex sum = 0;
    for (size_t i = first; i < end; i++)
        sum += take->channel[channel][i] * cexp(-2 * M_PI * I * hz * (double)i / take->rate_hz);
    return 2 * sum / (double)(end - first);
}

double qp_take_peak(const QpTake *take, unsigned channel, double from_s, double to_s)
{
    double peak = 0;
    for (size_t i = (size_t)round(from_s * take->rate_hz); i < (size_t)round(to_s * take->rate_hz);
         i++)
        peak = fmax(peak, fabs(take->channel[channel][i]));
    return peak;
}

double qp_take_mean_square(const QpTake *take, unsigned channel)
{
    double sum = 0;
    for (size_t i = 0; i < take->n_frames; i++)
        sum += take->channel[channel][i] * take->channel[channel][i];
    return sum / (double)take->n_frames;
}
