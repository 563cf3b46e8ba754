/* What a source gave, kept in a temporary file as pages of each channel in turn. */
#include "testset/capture_buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdatomic.h>

#include "base/error.h"
#include "base/lock.h"
#include "base/temp_file.h"
#include "dsp/statistics.h"

enum {
    PAGE_FRAMES = 8 * QP_BLOCK_FRAMES,
    PAGE_BYTES = PAGE_FRAMES * sizeof(double)
};

static const double least_sound_swing = 2e-3;

struct QpCaptureBuffer {
    QpSource *source; /* the recorder's alone, if there is one */
    QpSource beginning;
    GCancellable *cancellable;
    FILE *file;
    GThread *recorder; /* NULL for a file */
    atomic_bool quitting;
    _Atomic gint64 kept_end, last_sound;

    GMutex lock; /* guards all that follows. Only the one who records changes n_frames. */
    GCond grown;
    gint64 n_frames;
    gboolean has_ended;
    GArray *discontinuities; /* frame numbers */
    GError *error;
    double pages[]; /* those being filled */
};

static void fail(GError **error)
{
    qp_fail(error, QP_ERROR_FILE,
            _("Cannot keep the capture in a temporary file: %s. Set TMPDIR to a folder with "
              "room."),
            g_strerror(errno));
}

static off_t offset_of(const QpCaptureBuffer *capture, gint64 frame, unsigned channel)
{
    return (frame / PAGE_FRAMES * capture->beginning.n_channels + channel) * PAGE_BYTES +
           frame % PAGE_FRAMES * (off_t)sizeof(double);
}

static void store_pages(QpCaptureBuffer *capture, gint64 first, GError **error)
{
    size_t n_bytes = (size_t)capture->beginning.n_channels * PAGE_BYTES;
    errno = ENOSPC;
    if (first < capture->kept_end && pwrite(fileno(capture->file), capture->pages, n_bytes,
                                            offset_of(capture, first, 0)) != (ssize_t)n_bytes)
        fail(error);
}

/* Reads on into the pages, beyond what any reader looks at. Returns how many frames there were. */
static size_t fill_pages(QpCaptureBuffer *capture, GError **error)
{
    size_t n_filled = (size_t)(capture->n_frames % PAGE_FRAMES);
    QpBlock block = {.n_channels = capture->source->n_channels};
    for (unsigned c = 0; c < block.n_channels; c++)
        block.channel[c] = capture->pages + (size_t)c * PAGE_FRAMES + n_filled;
    if (g_cancellable_set_error_if_cancelled(capture->cancellable, error) ||
        !qp_source_read(capture->source, &block, PAGE_FRAMES - n_filled, error))
        return 0;
    for (unsigned c = 0; c < block.n_channels && capture->last_sound < capture->n_frames; c++)
        if (qp_range(block.channel[c], block.n_frames) > least_sound_swing)
            capture->last_sound = capture->n_frames;
    if (n_filled + block.n_frames == PAGE_FRAMES)
        store_pages(capture, capture->n_frames - (gint64)n_filled, error);
    return block.n_frames;
}

/* Returns whether there is more to come. */
static gboolean record_block(QpCaptureBuffer *capture)
{
    QpSource *source = capture->source;
    guint64 n_invalid = source->n_invalid;
    g_autoptr(GError) error = NULL;
    size_t n_frames = fill_pages(capture, &error);
    QP_LOCK(&capture->lock);
    if (n_frames > 0 && (source->after_discontinuity || source->n_invalid != n_invalid))
        g_array_append_val(capture->discontinuities, capture->n_frames);
    capture->n_frames += (gint64)n_frames;
    if (!capture->error)
        capture->error = g_steal_pointer(&error);
    capture->has_ended = source->ended || capture->error;
    g_cond_signal(&capture->grown);
    return !capture->has_ended;
}

static void *record(void *data)
{
    QpCaptureBuffer *capture = data;
    while (!capture->quitting && record_block(capture))
        continue;
    return NULL;
}

QpCaptureBuffer *qp_capture_new(QpSource *source, GCancellable *cancellable, GError **error)
{
    g_autoptr(QpCaptureBuffer) capture =
        g_malloc0(sizeof *capture + (size_t)source->n_channels * PAGE_BYTES);
    capture->source = source;
    capture->beginning = *source;
    capture->cancellable = cancellable ? g_object_ref(cancellable) : NULL;
    capture->kept_end = G_MAXINT64;
    capture->last_sound = -1;
    capture->discontinuities = g_array_new(FALSE, FALSE, sizeof(gint64));
    g_mutex_init(&capture->lock);
    g_cond_init(&capture->grown);
    capture->file = qp_temp_file_open();
    if (!capture->file) {
        fail(error);
        return NULL;
    }
    if (source->is_live)
        capture->recorder = g_thread_new("recorder", record, capture);
    return g_steal_pointer(&capture);
}

void qp_capture_free(QpCaptureBuffer *capture)
{
    if (!capture)
        return;
    capture->quitting = TRUE;
    g_clear_pointer(&capture->recorder, g_thread_join);
    qp_source_free(capture->source);
    g_clear_object(&capture->cancellable);
    g_clear_pointer(&capture->file, fclose);
    g_cond_clear(&capture->grown);
    g_mutex_clear(&capture->lock);
    g_array_unref(capture->discontinuities);
    g_clear_error(&capture->error);
    g_free(capture);
}

const QpSource *qp_capture_source(const QpCaptureBuffer *capture)
{
    return capture->recorder ? &capture->beginning : capture->source;
}

gboolean qp_capture_reach(QpCaptureBuffer *capture, gint64 n_frames)
{
    while (!capture->recorder && capture->n_frames < n_frames && !capture->has_ended)
        record_block(capture);
    QP_LOCK(&capture->lock);
    while (capture->n_frames < n_frames && !capture->has_ended)
        g_cond_wait(&capture->grown, &capture->lock);
    return capture->n_frames >= n_frames;
}

gint64 qp_capture_n_ready(QpCaptureBuffer *capture)
{
    QP_LOCK(&capture->lock);
    return capture->recorder && !capture->has_ended ? capture->n_frames : G_MAXINT64;
}

/* The lock is taken page by page, and not for the disk, so that the recorder never waits long. */
static void read_in_page(QpCaptureBuffer *capture, unsigned channel, gint64 first, gint64 end,
                         double *samples)
{
    g_mutex_lock(&capture->lock);
    gboolean is_stored = first / PAGE_FRAMES < capture->n_frames / PAGE_FRAMES;
    if (!is_stored && first < capture->n_frames)
        memcpy(samples, capture->pages + (size_t)channel * PAGE_FRAMES + first % PAGE_FRAMES,
               (size_t)(MIN(end, capture->n_frames) - first) * sizeof *samples);
    g_mutex_unlock(&capture->lock);
    if (!is_stored || pread(fileno(capture->file), samples, (size_t)(end - first) * sizeof *samples,
                            offset_of(capture, first, channel)) >= 0)
        return;
    QP_LOCK(&capture->lock);
    fail(capture->error ? NULL : &capture->error);
}

void qp_capture_read(QpCaptureBuffer *capture, unsigned channel, gint64 first, size_t n_frames,
                     double *samples)
{
    gint64 end = first + (gint64)n_frames;
    memset(samples, 0, n_frames * sizeof *samples);
    qp_capture_reach(capture, end);
    for (gint64 at = MAX(first, 0), next = 0; at < end; at = next) {
        next = MIN(end, at - at % PAGE_FRAMES + PAGE_FRAMES);
        read_in_page(capture, channel, at, next, samples + (at - first));
    }
}

gboolean qp_capture_has_discontinuity(QpCaptureBuffer *capture, gint64 first, gint64 end)
{
    QP_LOCK(&capture->lock);
    const gint64 *frames = (const gint64 *)capture->discontinuities->data;
    for (unsigned i = 0; i < capture->discontinuities->len; i++)
        if (frames[i] > first && frames[i] < end)
            return TRUE;
    return FALSE;
}

gint64 qp_capture_last_sound(QpCaptureBuffer *capture)
{
    return capture->last_sound;
}

void qp_capture_forget(QpCaptureBuffer *capture, gint64 first)
{
    /* A file system that cannot make holes keeps the space, which does no other harm. */
    if (first >= PAGE_FRAMES)
        fallocate(fileno(capture->file), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
                  offset_of(capture, first - first % PAGE_FRAMES, 0));
}

void qp_capture_keep_until(QpCaptureBuffer *capture, gint64 end)
{
    capture->kept_end = end;
}

const GError *qp_capture_error(QpCaptureBuffer *capture)
{
    QP_LOCK(&capture->lock);
    return capture->error;
}
