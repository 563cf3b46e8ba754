/* A lock-free ring of frames between one writing and one reading thread. */
#pragma once

#include "dsp/block.h"

typedef struct QpRing QpRing;

/** Holds at least `n_frames`. Its memory is touched here, so that later use cannot fault. */
QpRing *qp_ring_new(unsigned n_channels, size_t n_frames);
void qp_ring_free(QpRing *ring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpRing, qp_ring_free)

/* Everything below is safe in the process callback. */

/** The frames that are written and not yet read. Either thread. */
size_t qp_ring_n_filled(QpRing *ring);

/** Writes all of the frames, or none of them and returns false. */
gboolean qp_ring_write(QpRing *ring, const float *const *channels, size_t n_frames);
gboolean qp_ring_write_block(QpRing *ring, const QpBlock *block);

/** Reads what there is, up to `most` frames, and returns or sets how many. */
size_t qp_ring_read(QpRing *ring, float *const *channels, size_t most);
void qp_ring_read_block(QpRing *ring, QpBlock *block, size_t most);

/** Counts all that is written as read. */
void qp_ring_discard(QpRing *ring);
