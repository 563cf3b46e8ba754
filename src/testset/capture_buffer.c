/* What a source gave, kept in a temporary file as pages of each channel in turn. */
#include "testset/capture_buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/error.h"
#include "base/temp_file.h"

enum {
    PAGE_FRAMES = 8 * QP_BLOCK_FRAMES,
    PAGE_BYTES = PAGE_FRAMES * sizeof(double)
};

struct QpTape {
    QpSource *source; /* the recorder's alone, if there is one */
    QpSource beginning;
    GCancellable *cancellable;
    FILE *file;
    gboolean has_recorder;
    pthread_t recorder;
    atomic_bool quitting;
    _Atomic gint64 kept_end;

    pthread_mutex_t lock; /* guards all that follows. Only the one who records changes n_frames. */
    pthread_cond_t grown;
    gint64 n_frames;
    gboolean has_ended;
    GArray *breaks; /* frame numbers */
    GError *error;
    double pages[]; /* those being filled */
};

static void fail(GError **error)
{
    g_set_error(error, QP_ERROR, QP_ERROR_FILE,
                _("Cannot keep the capture in a temporary file: %s. Set TMPDIR to a folder with "
                  "room."),
                g_strerror(errno));
}

static off_t offset_of(const QpTape *tape, gint64 frame, unsigned channel)
{
    return (frame / PAGE_FRAMES * tape->beginning.n_channels + channel) * PAGE_BYTES +
           frame % PAGE_FRAMES * (off_t)sizeof(double);
}

static void store_pages(QpTape *tape, gint64 first, GError **error)
{
    size_t n_bytes = (size_t)tape->beginning.n_channels * PAGE_BYTES;
    errno = ENOSPC;
    if (first < tape->kept_end && pwrite(fileno(tape->file), tape->pages, n_bytes,
                                         offset_of(tape, first, 0)) != (ssize_t)n_bytes)
        fail(error);
}

/* Reads on into the pages, beyond what any reader looks at. Returns how many frames there were. */
static size_t fill_pages(QpTape *tape, GError **error)
{
    size_t n_filled = (size_t)(tape->n_frames % PAGE_FRAMES);
    QpBlock block = {.n_channels = tape->source->n_channels};
    for (unsigned c = 0; c < block.n_channels; c++)
        block.channel[c] = tape->pages + (size_t)c * PAGE_FRAMES + n_filled;
    if (g_cancellable_set_error_if_cancelled(tape->cancellable, error) ||
        !qp_source_read(tape->source, &block, PAGE_FRAMES - n_filled, error))
        return 0;
    if (n_filled + block.n_frames == PAGE_FRAMES)
        store_pages(tape, tape->n_frames - (gint64)n_filled, error);
    return block.n_frames;
}

/* Returns whether there is more to come. */
static gboolean record_block(QpTape *tape)
{
    QpSource *source = tape->source;
    guint64 n_invalid = source->n_invalid;
    g_autoptr(GError) error = NULL;
    size_t n_frames = fill_pages(tape, &error);
    pthread_mutex_lock(&tape->lock);
    if (n_frames > 0 && (source->after_cut || source->n_invalid != n_invalid))
        g_array_append_val(tape->breaks, tape->n_frames);
    tape->n_frames += (gint64)n_frames;
    if (!tape->error)
        tape->error = g_steal_pointer(&error);
    gboolean has_ended = tape->has_ended = source->ended || tape->error;
    pthread_cond_signal(&tape->grown);
    pthread_mutex_unlock(&tape->lock);
    return !has_ended;
}

static void *record(void *data)
{
    QpTape *tape = data;
    while (!tape->quitting && record_block(tape))
        continue;
    return NULL;
}

QpTape *qp_tape_new(QpSource *source, GCancellable *cancellable, GError **error)
{
    g_autoptr(QpTape) tape = g_malloc0(sizeof *tape + (size_t)source->n_channels * PAGE_BYTES);
    tape->source = source;
    tape->beginning = *source;
    tape->cancellable = cancellable ? g_object_ref(cancellable) : NULL;
    tape->kept_end = G_MAXINT64;
    tape->breaks = g_array_new(FALSE, FALSE, sizeof(gint64));
    pthread_mutex_init(&tape->lock, NULL);
    pthread_cond_init(&tape->grown, NULL);
    tape->file = qp_scratch_open();
    if (!tape->file) {
        fail(error);
        return NULL;
    }
    tape->has_recorder = source->is_live;
    if (tape->has_recorder && pthread_create(&tape->recorder, NULL, record, tape) != 0)
        g_error("Cannot start the recording thread");
    return g_steal_pointer(&tape);
}

void qp_tape_free(QpTape *tape)
{
    if (!tape)
        return;
    tape->quitting = TRUE;
    if (tape->has_recorder)
        pthread_join(tape->recorder, NULL);
    qp_source_free(tape->source);
    g_clear_object(&tape->cancellable);
    g_clear_pointer(&tape->file, fclose);
    pthread_cond_destroy(&tape->grown);
    pthread_mutex_destroy(&tape->lock);
    g_array_unref(tape->breaks);
    g_clear_error(&tape->error);
    g_free(tape);
}

const QpSource *qp_tape_source(const QpTape *tape)
{
    return tape->has_recorder ? &tape->beginning : tape->source;
}

gboolean qp_tape_reach(QpTape *tape, gint64 n_frames)
{
    while (!tape->has_recorder && tape->n_frames < n_frames && !tape->has_ended)
        record_block(tape);
    pthread_mutex_lock(&tape->lock);
    while (tape->n_frames < n_frames && !tape->has_ended)
        pthread_cond_wait(&tape->grown, &tape->lock);
    gboolean has_reached = tape->n_frames >= n_frames;
    pthread_mutex_unlock(&tape->lock);
    return has_reached;
}

gint64 qp_tape_n_ready(QpTape *tape)
{
    pthread_mutex_lock(&tape->lock);
    gint64 n_ready = tape->has_recorder && !tape->has_ended ? tape->n_frames : G_MAXINT64;
    pthread_mutex_unlock(&tape->lock);
    return n_ready;
}

/* The lock is taken page by page, and not for the disk, so that the recorder never waits long. */
static void read_in_page(QpTape *tape, unsigned channel, gint64 first, gint64 end, double *samples)
{
    pthread_mutex_lock(&tape->lock);
    gboolean is_stored = first / PAGE_FRAMES < tape->n_frames / PAGE_FRAMES;
    if (!is_stored && first < tape->n_frames)
        memcpy(samples, tape->pages + (size_t)channel * PAGE_FRAMES + first % PAGE_FRAMES,
               (size_t)(MIN(end, tape->n_frames) - first) * sizeof *samples);
    pthread_mutex_unlock(&tape->lock);
    if (!is_stored || pread(fileno(tape->file), samples, (size_t)(end - first) * sizeof *samples,
                            offset_of(tape, first, channel)) >= 0)
        return;
    pthread_mutex_lock(&tape->lock);
    fail(tape->error ? NULL : &tape->error);
    pthread_mutex_unlock(&tape->lock);
}

void qp_tape_read(QpTape *tape, unsigned channel, gint64 first, size_t n_frames, double *samples)
{
    gint64 end = first + (gint64)n_frames;
    memset(samples, 0, n_frames * sizeof *samples);
    qp_tape_reach(tape, end);
    for (gint64 at = MAX(first, 0), next = 0; at < end; at = next) {
        next = MIN(end, at - at % PAGE_FRAMES + PAGE_FRAMES);
        read_in_page(tape, channel, at, next, samples + (at - first));
    }
}

gboolean qp_tape_is_broken(QpTape *tape, gint64 first, gint64 end)
{
    gboolean is_broken = FALSE;
    pthread_mutex_lock(&tape->lock);
    for (unsigned i = 0; i < tape->breaks->len; i++)
        is_broken |= g_array_index(tape->breaks, gint64, i) > first &&
                     g_array_index(tape->breaks, gint64, i) < end;
    pthread_mutex_unlock(&tape->lock);
    return is_broken;
}

void qp_tape_forget(QpTape *tape, gint64 first)
{
    /* A file system that cannot make holes keeps the space, which does no other harm. */
    if (first >= PAGE_FRAMES)
        fallocate(fileno(tape->file), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
                  offset_of(tape, first - first % PAGE_FRAMES, 0));
}

void qp_tape_keep_until(QpTape *tape, gint64 end)
{
    tape->kept_end = end;
}

const GError *qp_tape_error(QpTape *tape)
{
    pthread_mutex_lock(&tape->lock);
    const GError *error = tape->error;
    pthread_mutex_unlock(&tape->lock);
    return error;
}
