/* Copies of the live inputs for other threads. The lock is held only to copy one block. */
#include "engine/tap.h"

#include "audio/ring.h"
#include "base/warning.h"

static const gint64 timeout_us = 100000;

struct QpTaps {
    GMutex lock; /* guards the list, and all of each tap but its source */
    GCond written;
    GSList *open;
};

typedef struct {
    QpSource source;
    QpTaps *taps;
    QpChannelRange range;
    QpRing *ring; /* NULL before the first block */
    unsigned rate_hz;
    unsigned n_channels;
    gboolean was_read;
    gboolean is_lost; /* audio before what the ring holds */
    GArray *seams;    /* guint64: the frames in the ring that follow a rewiring */
    guint64 n_taken;  /* by the reader: the number of the first frame in the ring */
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

/* The backlog goes too, so that a reader that fell behind is back in the present. */
static void start_afresh(Tap *tap, unsigned rate_hz, unsigned n_channels)
{
    tap->is_lost = tap->was_read;
    g_array_set_size(tap->seams, 0);
    if (tap->ring && rate_hz == tap->rate_hz && n_channels == tap->n_channels) {
        qp_ring_discard(tap->ring);
        return;
    }
    qp_ring_free(tap->ring);
    tap->ring = qp_ring_new(n_channels, (size_t)QP_TAP_S * rate_hz);
    tap->rate_hz = rate_hz;
    tap->n_channels = n_channels;
}

static void write_tap(Tap *tap, const QpBlock *block, const QpSource *from, gboolean after_pause)
{
    unsigned rate_hz = from->rate_hz;
    QpBlock view = qp_block_pick(block, tap->range);
    gboolean is_whole = tap->ring && !after_pause && from->n_dropouts == 0 &&
                        rate_hz == tap->rate_hz && view.n_channels == tap->n_channels;
    if (is_whole && from->after_discontinuity) {
        guint64 frame = tap->n_taken + qp_ring_n_filled(tap->ring);
        g_array_append_val(tap->seams, frame);
    }
    if (is_whole && qp_ring_write_block(tap->ring, &view))
        return;
    start_afresh(tap, rate_hz, view.n_channels);
    qp_ring_write_block(tap->ring, &view);
}

void qp_taps_write(QpTaps *taps, const QpBlock *block, const QpSource *from, gboolean after_pause)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&taps->lock);
    for (GSList *link = taps->open; link; link = link->next) {
        Tap *tap = link->data;
        write_tap(tap, block, from, after_pause);
        tap->n_invalid += from->n_invalid;
    }
    g_cond_broadcast(&taps->written);
}

static gboolean wait_for_audio(Tap *tap)
{
    gint64 deadline_us = g_get_monotonic_time() + timeout_us;
    while (!tap->ring || qp_ring_n_filled(tap->ring) == 0)
        if (!g_cond_wait_until(&tap->taps->written, &tap->taps->lock, deadline_us))
            return FALSE;
    return TRUE;
}

/* Passes the seams that lie at the reader's place, and shortens `n_frames` to end at the next. */
static gboolean pass_seams(Tap *tap, size_t *n_frames)
{
    gboolean passed = FALSE;
    for (; tap->seams->len > 0; g_array_remove_index(tap->seams, 0)) {
        guint64 n_before = g_array_index(tap->seams, guint64, 0) - tap->n_taken;
        if (n_before > 0) {
            *n_frames = (size_t)MIN(*n_frames, n_before);
            break;
        }
        passed = TRUE;
    }
    return passed;
}

static gboolean read_tap(QpSource *source, QpBlock *block, size_t most, GError **error)
{
    Tap *tap = (Tap *)source;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tap->taps->lock);
    if (!wait_for_audio(tap))
        return TRUE;
    source->rate_hz = tap->rate_hz;
    source->n_channels = block->n_channels = tap->n_channels;
    source->n_invalid = tap->n_invalid;
    source->after_discontinuity = pass_seams(tap, &most) || tap->is_lost;
    if (tap->is_lost) {
        source->n_dropouts++;
        source->warnings |= QP_WARNING_DROPOUT;
    }
    tap->is_lost = FALSE;
    tap->was_read = TRUE;
    qp_ring_read_block(tap->ring, block, most);
    tap->n_taken += block->n_frames;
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
    g_array_unref(tap->seams);
    g_free(tap);
}

QpSource *qp_taps_open(QpTaps *taps, QpChannelRange range)
{
    Tap *tap = g_new0(Tap, 1);
    tap->source = (QpSource){.is_live = TRUE, .read = read_tap, .free = free_tap};
    tap->taps = g_atomic_rc_box_acquire(taps);
    tap->range = range;
    tap->seams = g_array_new(FALSE, FALSE, sizeof(guint64));
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&taps->lock);
    taps->open = g_slist_prepend(taps->open, tap);
    return &tap->source;
}
