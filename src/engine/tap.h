/* Copies of the live inputs for other threads, which can never hold the meter thread up. */
#pragma once

#include "audio/source.h"

/** Adjacent channels: `most` of them from `first` on, or as many as there are. */
typedef struct {
    unsigned first;
    unsigned most;
} QpChannelRange;

#define QP_ALL_CHANNELS ((QpChannelRange){0, QP_MAX_CHANNELS})

/** A view of a range of a block's channels. It has none if the range lies beyond them. */
QpBlock qp_block_pick(const QpBlock *block, QpChannelRange range);

enum {
    QP_TAP_S =
        4 /* a reader that is further behind than this, or than 64 MB, may lose its backlog */
};

/** Any thread may call anything here. */
typedef struct QpTaps QpTaps;

QpTaps *qp_taps_new(void);

/** Sources that are still open stay valid, and get no more audio. */
void qp_taps_free(QpTaps *taps);

/**
 * Copies a block, with the source's rate, discontinuities, invalid samples and idle time, to every
 * open tap; with no block, the idle time alone. It never allocates. A pause in the source, such as
 * a reopening, is a dropout.
 */
void qp_taps_write(QpTaps *taps, const QpBlock *block, const QpSource *from, gboolean after_pause);

/**
 * A live source of what is written from now on. Its rate and its number of channels are 0 until
 * it has given audio, and can change at a discontinuity, so read it into a block of
 * QP_MAX_CHANNELS: each read sets the block's number. An overflow is a dropout.
 */
QpSource *qp_taps_open(QpTaps *taps, QpChannelRange range);
