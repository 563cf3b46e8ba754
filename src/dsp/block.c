/* Audio as it travels between all parts: one array of doubles for each channel. */
#include "dsp/block.h"

#include <math.h>

QpBlock *qp_block_new(unsigned n_channels)
{
    g_assert(n_channels <= QP_MAX_CHANNELS);
    QpBlock *block = g_malloc0(sizeof *block + sizeof(double) * n_channels * QP_BLOCK_FRAMES);
    double *storage = (double *)(block + 1);
    block->n_channels = n_channels;
    for (unsigned c = 0; c < n_channels; c++)
        block->channel[c] = storage + c * QP_BLOCK_FRAMES;
    return block;
}

void qp_block_free(QpBlock *block)
{
    g_free(block);
}

QpBlock qp_block_slice(const QpBlock *block, size_t first, size_t n_frames)
{
    QpBlock slice = {.n_channels = block->n_channels, .n_frames = n_frames};
    for (unsigned c = 0; c < block->n_channels; c++)
        slice.channel[c] = block->channel[c] + first;
    return slice;
}

size_t qp_block_repair(QpBlock *block)
{
    size_t n_invalid = 0;
    for (unsigned c = 0; c < block->n_channels; c++) {
        double *samples = block->channel[c];
        for (size_t i = 0; i < block->n_frames; i++) {
            double size = fabs(samples[i]);
            gboolean valid = size <= 1000.0; /* false for NaN */
            n_invalid += !valid;
            samples[i] = valid && size >= 1e-30 ? samples[i] : 0.0;
        }
    }
    return n_invalid;
}
