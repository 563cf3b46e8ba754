/* Audio as it travels between all parts: one array of doubles for each channel. */
#pragma once

#include <glib.h>

enum {
    QP_MAX_CHANNELS = 64,
    QP_BLOCK_FRAMES = 1024,
    QP_MIN_RATE_HZ = 8000,
    QP_MAX_RATE_HZ = 384000,
};

/** Full scale is ±1. Each channel has room for QP_BLOCK_FRAMES. */
typedef struct {
    unsigned n_channels;
    size_t n_frames;
    double *channel[QP_MAX_CHANNELS];
} QpBlock;

/** A block of no frames, with zeroed storage. */
QpBlock *qp_block_new(unsigned n_channels);
/** The same with room for `n_room` frames, which are not zeroed. */
QpBlock *qp_block_new_sized(unsigned n_channels, size_t n_room);
void qp_block_free(QpBlock *block);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpBlock, qp_block_free)

/** A view of `n_frames` frames from `first` on. It shares the block's storage. */
QpBlock qp_block_slice(const QpBlock *block, size_t first, size_t n_frames);

/** Copies frames of `block`, from `first` on, until `held` has `n_room`. Returns how many. */
size_t qp_block_append(QpBlock *held, size_t n_room, const QpBlock *block, size_t first);
void qp_block_keep_last(QpBlock *held, size_t n_frames);

/**
 * Replaces NaN, infinity and samples above +60 dBFS by zero, and returns how many there were.
 * Samples below -600 dBFS become zero too, uncounted, so that no filter is fed denormals.
 */
size_t qp_block_repair(QpBlock *block);
