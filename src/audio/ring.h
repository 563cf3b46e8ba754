/* A lock-free ring of frames between one writing and one reading thread, with marks among them. */
#pragma once

#include "dsp/block.h"

typedef struct QpRing QpRing;

typedef enum {
    QP_MARK_DROPOUT = 1 << 0,       /* frames were lost here */
    QP_MARK_DISCONTINUITY = 1 << 1, /* none were, but the next does not follow on from the last */
    QP_MARK_XRUN = 1 << 2,          /* about here, the server told of an xrun */
    QP_MARK_CONNECTION = 1 << 3,    /* or of a change to the inputs' connections */
} QpRingMarkFlags;

/** A place in the stream, and the format from there on. */
typedef struct {
    unsigned flags;
    unsigned rate_hz;
    unsigned period_frames;
} QpRingMark;

/** Holds at least `n_frames`. Its memory is touched here, so that later use cannot fault. */
QpRing *qp_ring_new(unsigned n_channels, size_t n_frames);
void qp_ring_free(QpRing *ring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpRing, qp_ring_free)

/** A ring of no channels, with untouched room for so many samples: see qp_ring_reshape(). */
QpRing *qp_ring_new_shapeless(size_t n_samples);

/* Everything below is safe in the process callback. */

/** The frames that are written and not yet read. Either thread. */
size_t qp_ring_n_filled(QpRing *ring);

gboolean qp_ring_has_room(QpRing *ring, size_t n_frames);

/** Marks the next frame to be written; false if too many marks are unread. Writing thread. */
gboolean qp_ring_mark(QpRing *ring, QpRingMark mark);

/**
 * Before reading `*n_frames` that are there: returns the flags of the marks at the first of them,
 * copies any new format to `format`, and shortens `*n_frames` to end at the next mark.
 */
unsigned qp_ring_take_marks(QpRing *ring, size_t *n_frames, QpRingMark *format);

/** Copies frames that are there, `offset` frames ahead of the next read. Reading thread. */
void qp_ring_peek(QpRing *ring, unsigned channel, size_t offset, size_t n_frames, float *samples);

/** Writes all of the frames, or none of them and returns false. */
gboolean qp_ring_write(QpRing *ring, const float *const *channels, size_t n_frames);
gboolean qp_ring_write_block(QpRing *ring, const QpBlock *block);

/** Reads what there is, up to `most` frames, and returns or sets how many. */
size_t qp_ring_read(QpRing *ring, float *const *channels, size_t most);
void qp_ring_read_block(QpRing *ring, QpBlock *block, size_t most);

/** Counts all that is written as read. */
void qp_ring_discard(QpRing *ring);

/** Empties it, and gives it these channels and up to so many frames. While no other uses it. */
void qp_ring_reshape(QpRing *ring, unsigned n_channels, size_t n_frames);
