/* The K-weighting of ITU-R BS.1770. */
#include "meter/k_weighting.h"

#include <string.h>

#include "dsp/decibels.h"

/* BS.1770 gives the K-weighting at 48 kHz. At other rates it is matched at the reference tone. */
static const QpBiquad k_weighting[] = {
    {1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585},
    {1, -2, 1, -1.99004745483398, 0.99007225036621},
};
static const double k_weighting_rate_hz = 48000;
static const double reference_hz = 997;

void qp_k_weighting_set_rate(QpKWeighting *self, double rate_hz)
{
    if (rate_hz == self->rate_hz)
        return;
    self->rate_hz = rate_hz;
    for (size_t s = 0; s < G_N_ELEMENTS(k_weighting); s++)
        self->filter[s] =
            qp_biquad_retune(&k_weighting[s], k_weighting_rate_hz, rate_hz, reference_hz);
    memset(self->states, 0, sizeof self->states);
    self->n_frames = 0;
}

void qp_k_weighting_set_channels(QpKWeighting *self, guint64 channels)
{
    self->channels = channels;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        if (!(channels >> c & 1))
            self->states[c] = (QpWeighing){0};
    if (!channels)
        self->n_hops = self->n_frames = 0;
}

/* Hops differ by a frame where the rate is no multiple of 100, and each second comes out whole. */
static size_t hop_frames(const QpKWeighting *self)
{
    size_t rate_hz = (size_t)self->rate_hz, hop = self->n_hops % QP_HOPS_PER_S;
    return rate_hz * (hop + 1) / QP_HOPS_PER_S - rate_hz * hop / QP_HOPS_PER_S;
}

static void flush_denormals(QpWeighing *state)
{
    if (qp_flush_denormal(state->between[0]) == 0 && qp_flush_denormal(state->between[1]) == 0)
        state->between[0] = state->between[1] = 0;
    if (qp_flush_denormal(state->out[0]) == 0 && qp_flush_denormal(state->out[1]) == 0)
        state->out[0] = state->out[1] = 0;
}

static void weigh(QpKWeighting *self, const QpBlock *block, size_t first, size_t n_frames)
{
    QpWeighing *states[QP_MAX_CHANNELS];
    const double *samples[QP_MAX_CHANNELS];
    size_t n_channels = 0;
    for (unsigned c = 0; c < block->n_channels; c++)
        if (self->channels >> c & 1) {
            states[n_channels] = &self->states[c];
            samples[n_channels++] = block->channel[c] + first;
        }
    qp_kernels()->weigh(self->filter, states, samples, n_channels, n_frames);
    for (size_t c = 0; c < n_channels; c++)
        flush_denormals(states[c]);
}

gboolean qp_k_weighting_next_hop(QpKWeighting *self, const QpBlock *block, size_t *first,
                                 QpHop *hop)
{
    size_t n_frames = MIN(block->n_frames - *first, hop_frames(self) - self->n_frames);
    if (n_frames == 0 || !self->channels)
        return FALSE;
    weigh(self, block, *first, n_frames);
    *first += n_frames;
    self->n_frames += n_frames;
    if (self->n_frames < hop_frames(self))
        return FALSE;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++) {
        hop->energy[c] = self->states[c].energy;
        self->states[c].energy = 0;
    }
    hop->n_frames = self->n_frames;
    self->n_frames = 0;
    self->n_hops++;
    return TRUE;
}
