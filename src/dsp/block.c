/* Audio as it travels between all parts: one array of doubles for each channel. */
#include "dsp/block.h"

#include <math.h>
#include <string.h>

QpBlock *qp_block_new_sized(unsigned n_channels, size_t n_room)
{
    g_assert(n_channels <= QP_MAX_CHANNELS);
    QpBlock *block = g_malloc(sizeof *block + sizeof(double) * n_channels * n_room);
    *block = (QpBlock){.n_channels = n_channels};
    for (unsigned c = 0; c < n_channels; c++)
        block->channel[c] = (double *)(block + 1) + c * n_room;
    return block;
}

QpBlock *qp_block_new(unsigned n_channels)
{
    QpBlock *block = qp_block_new_sized(n_channels, QP_BLOCK_FRAMES);
    memset(block + 1, 0, sizeof(double) * n_channels * QP_BLOCK_FRAMES);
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

size_t qp_block_append(QpBlock *held, size_t n_room, const QpBlock *block, size_t first)
{
    size_t n = MIN(block->n_frames - first, n_room - held->n_frames);
    for (unsigned c = 0; c < held->n_channels; c++)
        memcpy(held->channel[c] + held->n_frames, block->channel[c] + first, n * sizeof(double));
    held->n_frames += n;
    return n;
}

void qp_block_keep_last(QpBlock *held, size_t n_frames)
{
    for (unsigned c = 0; c < held->n_channels; c++)
        memmove(held->channel[c], held->channel[c] + held->n_frames - n_frames,
                n_frames * sizeof(double));
    held->n_frames = n_frames;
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
