/* Copies of the live inputs for other threads. The lock is held only to copy one block. */
#include "engine/tap.h"

#include "audio/ring.h"
#include "base/lock.h"
#include "base/warning.h"

static const gint64 timeout_us = 100000;
static const size_t most_samples = 1 << 24;

struct QpTaps {
    GMutex lock; /* guards the list, and all of each tap but its source */
    GCond written;
    GSList *open;
    double idle_s;
};

typedef struct {
    QpSource source;
    QpTaps *taps;
    QpChannelRange range;
    QpRing *ring;
    unsigned rate_hz; /* 0 before the first block */
    unsigned n_channels;
    gboolean was_read;
    guint64 n_invalid;
} Tap;

QpBlock qp_block_pick(const QpBlock *block, QpChannelRange range)
{
    QpBlock view = {.n_frames = block->n_frames};
    for (unsigned c = range.first; c < block->n_channels && view.n_channels < range.most; c++)
        view.channel[view.n_channels++] = block->channel[c];
    return view;
}

QpTaps *qp_taps_new(void)
{
    QpTaps *taps = g_atomic_rc_box_new0(QpTaps);
    g_mutex_init(&taps->lock);
    g_cond_init(&taps->written);
    return taps;
}

static void clear_taps(gpointer data)
{
    QpTaps *taps = data;
    g_mutex_clear(&taps->lock);
    g_cond_clear(&taps->written);
}

void qp_taps_free(QpTaps *taps)
{
    g_atomic_rc_box_release_full(taps, clear_taps);
}

static gboolean append(Tap *tap, const QpBlock *view, unsigned flags)
{
    return (!flags || qp_ring_mark(tap->ring, (QpRingMark){.flags = flags})) &&
           qp_ring_write_block(tap->ring, view);
}

/* At a dropout the backlog goes too, so that a reader that fell behind is back in the present. */
static void write_tap(Tap *tap, const QpBlock *block, const QpSource *from, gboolean after_pause)
{
    QpBlock view = qp_block_pick(block, tap->range);
    gboolean is_whole = !after_pause && from->n_dropouts == 0 && from->rate_hz == tap->rate_hz &&
                        view.n_channels == tap->n_channels;
    if (is_whole && append(tap, &view, from->after_discontinuity ? QP_MARK_DISCONTINUITY : 0))
        return;
    tap->rate_hz = from->rate_hz;
    tap->n_channels = view.n_channels;
    qp_ring_reshape(tap->ring, view.n_channels, (size_t)QP_TAP_S * from->rate_hz);
    append(tap, &view, tap->was_read ? QP_MARK_DROPOUT : 0);
}

void qp_taps_write(QpTaps *taps, const QpBlock *block, const QpSource *from, gboolean after_pause)
{
    QP_LOCK(&taps->lock);
    taps->idle_s = from->idle_s;
    for (GSList *link = taps->open; link && block; link = link->next) {
        Tap *tap = link->data;
        write_tap(tap, block, from, after_pause);
        tap->n_invalid += from->n_invalid;
    }
    g_cond_broadcast(&taps->written);
}

static gboolean wait_for_audio(Tap *tap)
{
    gint64 deadline_us = g_get_monotonic_time() + timeout_us;
    while (qp_ring_n_filled(tap->ring) == 0)
        if (!g_cond_wait_until(&tap->taps->written, &tap->taps->lock, deadline_us))
            return FALSE;
    return TRUE;
}

static gboolean read_tap(QpSource *source, QpBlock *block, size_t most, GError **error)
{
    Tap *tap = (Tap *)source;
    QP_LOCK(&tap->taps->lock);
    gboolean has_audio = wait_for_audio(tap);
    source->idle_s = tap->taps->idle_s;
    if (!has_audio)
        return TRUE;
    source->rate_hz = tap->rate_hz;
    source->n_channels = block->n_channels = tap->n_channels;
    source->n_invalid = tap->n_invalid;
    unsigned flags = qp_ring_take_marks(tap->ring, &most, &(QpRingMark){0});
    source->after_discontinuity = flags != 0;
    if (flags & QP_MARK_DROPOUT) {
        source->n_dropouts++;
        source->warnings |= QP_WARNING_DROPOUT;
    }
    tap->was_read = TRUE;
    qp_ring_read_block(tap->ring, block, most);
    return TRUE;
}

static void free_tap(QpSource *source)
{
    Tap *tap = (Tap *)source;
    g_mutex_lock(&tap->taps->lock);
    tap->taps->open = g_slist_remove(tap->taps->open, tap);
    g_mutex_unlock(&tap->taps->lock);
    qp_taps_free(tap->taps);
    qp_ring_free(tap->ring);
    g_free(tap);
}

QpSource *qp_taps_open(QpTaps *taps, QpChannelRange range)
{
    Tap *tap = g_new0(Tap, 1);
    tap->source = (QpSource){.is_live = TRUE, .read = read_tap, .free = free_tap};
    tap->taps = g_atomic_rc_box_acquire(taps);
    tap->range = range;
    tap->ring = qp_ring_new_shapeless(most_samples);
    QP_LOCK(&taps->lock);
    taps->open = g_slist_prepend(taps->open, tap);
    return &tap->source;
}
