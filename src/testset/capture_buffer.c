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

struct QpCaptureBuffer {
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
    pthread_mutex_lock(&capture->lock);
    if (n_frames > 0 && (source->after_discontinuity || source->n_invalid != n_invalid))
        g_array_append_val(capture->discontinuities, capture->n_frames);
    capture->n_frames += (gint64)n_frames;
    if (!capture->error)
        capture->error = g_steal_pointer(&error);
    gboolean has_ended = capture->has_ended = source->ended || capture->error;
    pthread_cond_signal(&capture->grown);
    pthread_mutex_unlock(&capture->lock);
    return !has_ended;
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
    capture->discontinuities = g_array_new(FALSE, FALSE, sizeof(gint64));
    pthread_mutex_init(&capture->lock, NULL);
    pthread_cond_init(&capture->grown, NULL);
    capture->file = qp_temp_file_open();
    if (!capture->file) {
        fail(error);
        return NULL;
    }
    capture->has_recorder = source->is_live;
    if (capture->has_recorder && pthread_create(&capture->recorder, NULL, record, capture) != 0)
        g_error("Cannot start the recording thread");
    return g_steal_pointer(&capture);
}

void qp_capture_free(QpCaptureBuffer *capture)
{
    if (!capture)
        return;
    capture->quitting = TRUE;
    if (capture->has_recorder)
        pthread_join(capture->recorder, NULL);
    qp_source_free(capture->source);
    g_clear_object(&capture->cancellable);
    g_clear_pointer(&capture->file, fclose);
    pthread_cond_destroy(&capture->grown);
    pthread_mutex_destroy(&capture->lock);
    g_array_unref(capture->discontinuities);
    g_clear_error(&capture->error);
    g_free(capture);
}

const QpSource *qp_capture_source(const QpCaptureBuffer *capture)
{
    return capture->has_recorder ? &capture->beginning : capture->source;
}

gboolean qp_capture_reach(QpCaptureBuffer *capture, gint64 n_frames)
{
    while (!capture->has_recorder && capture->n_frames < n_frames && !capture->has_ended)
        record_block(capture);
    pthread_mutex_lock(&capture->lock);
    while (capture->n_frames < n_frames && !capture->has_ended)
        pthread_cond_wait(&capture->grown, &capture->lock);
    gboolean has_reached = capture->n_frames >= n_frames;
    pthread_mutex_unlock(&capture->lock);
    return has_reached;
}

gint64 qp_capture_n_ready(QpCaptureBuffer *capture)
{
    pthread_mutex_lock(&capture->lock);
    gint64 n_ready = capture->has_recorder && !capture->has_ended ? capture->n_frames : G_MAXINT64;
    pthread_mutex_unlock(&capture->lock);
    return n_ready;
}

/* The lock is taken page by page, and not for the disk, so that the recorder never waits long. */
static void read_in_page(QpCaptureBuffer *capture, unsigned channel, gint64 first, gint64 end,
                         double *samples)
{
    pthread_mutex_lock(&capture->lock);
    gboolean is_stored = first / PAGE_FRAMES < capture->n_frames / PAGE_FRAMES;
    if (!is_stored && first < capture->n_frames)
        memcpy(samples, capture->pages + (size_t)channel * PAGE_FRAMES + first % PAGE_FRAMES,
               (size_t)(MIN(end, capture->n_frames) - first) * sizeof *samples);
    pthread_mutex_unlock(&capture->lock);
    if (!is_stored || pread(fileno(capture->file), samples, (size_t)(end - first) * sizeof *samples,
                            offset_of(capture, first, channel)) >= 0)
        return;
    pthread_mutex_lock(&capture->lock);
    fail(capture->error ? NULL : &capture->error);
    pthread_mutex_unlock(&capture->lock);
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
    gboolean has_one = FALSE;
    pthread_mutex_lock(&capture->lock);
    for (unsigned i = 0; i < capture->discontinuities->len; i++)
        has_one |= g_array_index(capture->discontinuities, gint64, i) > first &&
                   g_array_index(capture->discontinuities, gint64, i) < end;
    pthread_mutex_unlock(&capture->lock);
    return has_one;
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
    pthread_mutex_lock(&capture->lock);
    const GError *error = capture->error;
    pthread_mutex_unlock(&capture->lock);
    return error;
}
