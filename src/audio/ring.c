/* A lock-free ring of frames between one writing and one reading thread. */
#include "audio/ring.h"

#include <stdatomic.h>
#include <string.h>

/* Lanes a power of two apart would all fall in the same few sets of the cache. */
enum {
    STAGGER = 80
};

/* The counts may wrap: the capacity is a power of two, so their difference stays right. */
struct QpRing {
    unsigned n_channels;
    size_t capacity;
    atomic_size_t n_written;
    atomic_size_t n_read;
    float samples[];
};

/* A run of frames: `n_first` of them from `start`, and the rest from the beginning of the ring. */
typedef struct {
    size_t start;
    size_t n_first;
    size_t n_rest;
} Span;

QpRing *qp_ring_new(unsigned n_channels, size_t n_frames)
{
    size_t capacity = 1;
    while (capacity < n_frames)
        capacity *= 2;
    size_t size = sizeof(QpRing) + sizeof(float) * n_channels * (capacity + STAGGER);
    QpRing *ring = g_malloc(size);
    explicit_bzero(ring, size); /* a memset would be folded into calloc, which touches nothing */
    ring->n_channels = n_channels;
    ring->capacity = capacity;
    return ring;
}

void qp_ring_free(QpRing *ring)
{
    g_free(ring);
}

size_t qp_ring_n_filled(QpRing *ring)
{
    return atomic_load_explicit(&ring->n_written, memory_order_acquire) -
           atomic_load_explicit(&ring->n_read, memory_order_acquire);
}

static float *lane(QpRing *ring, unsigned channel)
{
    return ring->samples + channel * (ring->capacity + STAGGER);
}

static Span span_at(const QpRing *ring, atomic_size_t *count, size_t n_frames)
{
    size_t start = atomic_load_explicit(count, memory_order_relaxed) & (ring->capacity - 1);
    size_t n_first = MIN(n_frames, ring->capacity - start);
    return (Span){start, n_first, n_frames - n_first};
}

static void advance(atomic_size_t *count, size_t n_frames)
{
    atomic_fetch_add_explicit(count, n_frames, memory_order_release);
}

static gboolean has_room(QpRing *ring, size_t n_frames)
{
    return n_frames <= ring->capacity - qp_ring_n_filled(ring);
}

static size_t n_readable(QpRing *ring, size_t most)
{
    size_t n_filled = qp_ring_n_filled(ring);
    return MIN(most, n_filled);
}

static void narrow(float *to, const double *from, size_t n_frames)
{
    for (size_t i = 0; i < n_frames; i++)
        to[i] = (float)from[i];
}

static void widen(double *to, const float *from, size_t n_frames)
{
    for (size_t i = 0; i < n_frames; i++)
        to[i] = from[i];
}

gboolean qp_ring_write(QpRing *ring, const float *const *channels, size_t n_frames)
{
    if (!has_room(ring, n_frames))
        return FALSE;
    Span span = span_at(ring, &ring->n_written, n_frames);
    for (unsigned c = 0; c < ring->n_channels; c++) {
        memcpy(lane(ring, c) + span.start, channels[c], sizeof(float) * span.n_first);
        memcpy(lane(ring, c), channels[c] + span.n_first, sizeof(float) * span.n_rest);
    }
    advance(&ring->n_written, n_frames);
    return TRUE;
}

gboolean qp_ring_write_block(QpRing *ring, const QpBlock *block)
{
    if (!has_room(ring, block->n_frames))
        return FALSE;
    Span span = span_at(ring, &ring->n_written, block->n_frames);
    for (unsigned c = 0; c < ring->n_channels; c++) {
        narrow(lane(ring, c) + span.start, block->channel[c], span.n_first);
        narrow(lane(ring, c), block->channel[c] + span.n_first, span.n_rest);
    }
    advance(&ring->n_written, block->n_frames);
    return TRUE;
}

size_t qp_ring_read(QpRing *ring, float *const *channels, size_t most)
{
    size_t n_frames = n_readable(ring, most);
    Span span = span_at(ring, &ring->n_read, n_frames);
    for (unsigned c = 0; c < ring->n_channels; c++) {
        memcpy(channels[c], lane(ring, c) + span.start, sizeof(float) * span.n_first);
        memcpy(channels[c] + span.n_first, lane(ring, c), sizeof(float) * span.n_rest);
    }
    advance(&ring->n_read, n_frames);
    return n_frames;
}

void qp_ring_read_block(QpRing *ring, QpBlock *block, size_t most)
{
    block->n_frames = n_readable(ring, MIN(most, QP_BLOCK_FRAMES));
    Span span = span_at(ring, &ring->n_read, block->n_frames);
    for (unsigned c = 0; c < ring->n_channels; c++) {
        widen(block->channel[c], lane(ring, c) + span.start, span.n_first);
        widen(block->channel[c] + span.n_first, lane(ring, c), span.n_rest);
    }
    advance(&ring->n_read, block->n_frames);
}

void qp_ring_discard(QpRing *ring)
{
    advance(&ring->n_read, qp_ring_n_filled(ring));
}
