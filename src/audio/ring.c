/* A lock-free ring of frames between one writing and one reading thread. */
#include "audio/ring.h"

#include <stdatomic.h>
#include <string.h>

enum {
    STAGGER = 80, /* lanes a power of two apart would all fall in the same few sets of the cache */
    MAX_MARKS = 1024,
};

/* The counts may wrap: the capacity is a power of two, so their difference stays right. */
struct QpRing {
    unsigned n_channels;
    size_t capacity;
    size_t n_samples; /* that there is room for, but for the staggering */
    atomic_size_t n_written;
    atomic_size_t n_read;
    atomic_uint n_marks_made, n_marks_taken;
    struct {
        size_t frame;
        QpRingMark mark;
    } marks[MAX_MARKS];
    float samples[];
};

/* A run of frames: `n_first` of them from `start`, and the rest from the beginning of the ring. */
typedef struct {
    size_t start;
    size_t n_first;
    size_t n_rest;
} Span;

static size_t round_up(size_t n_frames)
{
    return (size_t)1 << g_bit_storage(n_frames - 1);
}

QpRing *qp_ring_new_shapeless(size_t n_samples)
{
    QpRing *ring = g_malloc(sizeof *ring + sizeof(float) * (n_samples + QP_MAX_CHANNELS * STAGGER));
    memset(ring, 0, sizeof *ring);
    ring->n_samples = n_samples;
    return ring;
}

void qp_ring_reshape(QpRing *ring, unsigned n_channels, size_t n_frames)
{
    ring->n_channels = n_channels;
    for (ring->capacity = round_up(n_frames); ring->capacity * n_channels > ring->n_samples;)
        ring->capacity /= 2;
    ring->n_written = ring->n_read = 0;
    ring->n_marks_made = ring->n_marks_taken = 0;
}

QpRing *qp_ring_new(unsigned n_channels, size_t n_frames)
{
    QpRing *ring = qp_ring_new_shapeless(n_channels * round_up(n_frames));
    qp_ring_reshape(ring, n_channels, n_frames);
    explicit_bzero(ring->samples, sizeof(float) * n_channels * (ring->capacity + STAGGER));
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

gboolean qp_ring_has_room(QpRing *ring, size_t n_frames)
{
    return n_frames <= ring->capacity - qp_ring_n_filled(ring);
}

/* A mark is published before the frames that follow it, so the reader cannot pass it. */
gboolean qp_ring_mark(QpRing *ring, QpRingMark mark)
{
    unsigned n_made = ring->n_marks_made;
    if (n_made - ring->n_marks_taken == MAX_MARKS)
        return FALSE;
    ring->marks[n_made % MAX_MARKS].frame = ring->n_written;
    ring->marks[n_made % MAX_MARKS].mark = mark;
    ring->n_marks_made = n_made + 1;
    return TRUE;
}

unsigned qp_ring_take_marks(QpRing *ring, size_t *n_frames, QpRingMark *format)
{
    unsigned flags = 0;
    for (; *n_frames > 0 && ring->n_marks_taken != ring->n_marks_made; ring->n_marks_taken++) {
        unsigned index = ring->n_marks_taken % MAX_MARKS;
        size_t n_before = ring->marks[index].frame - ring->n_read;
        if (n_before > 0) {
            *n_frames = MIN(*n_frames, n_before);
            break;
        }
        *format = ring->marks[index].mark;
        flags |= format->flags;
    }
    return flags;
}

void qp_ring_peek(QpRing *ring, unsigned channel, size_t offset, size_t n_frames, float *samples)
{
    const float *from = lane(ring, channel);
    size_t first = atomic_load_explicit(&ring->n_read, memory_order_relaxed) + offset;
    for (size_t i = 0; i < n_frames; i++)
        samples[i] = from[(first + i) & (ring->capacity - 1)];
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
    if (!qp_ring_has_room(ring, n_frames))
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
    if (!qp_ring_has_room(ring, block->n_frames))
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
