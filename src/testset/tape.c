/* What a source gave, kept in a temporary file as pages of each channel in turn. */
#include "testset/tape.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "dsp/error.h"

enum {
    PAGE_FRAMES = 8 * QP_BLOCK_FRAMES,
    PAGE_BYTES = PAGE_FRAMES * sizeof(double)
};

struct QpTape {
    QpSource *source;
    GCancellable *cancellable;
    FILE *file;
    gint64 n_frames;
    GArray *breaks; /* frame numbers */
    GError *error;
    double pages[]; /* those being filled */
};

static void fail(GError **error)
{
    g_set_error(error, QP_ERROR, QP_ERROR_FILE,
                _("Cannot keep the capture in a temporary file: %s."), g_strerror(errno));
}

QpTape *qp_tape_new(QpSource *source, GCancellable *cancellable, GError **error)
{
    g_autoptr(QpTape) tape = g_malloc0(sizeof *tape + (size_t)source->n_channels * PAGE_BYTES);
    *tape = (QpTape){source, cancellable ? g_object_ref(cancellable) : NULL,
                     .breaks = g_array_new(FALSE, FALSE, sizeof(gint64))};
    tape->file = tmpfile();
    if (tape->file && fcntl(fileno(tape->file), F_SETFD, FD_CLOEXEC) == 0)
        return g_steal_pointer(&tape);
    fail(error);
    return NULL;
}

void qp_tape_free(QpTape *tape)
{
    if (!tape)
        return;
    qp_source_free(tape->source);
    g_clear_object(&tape->cancellable);
    g_clear_pointer(&tape->file, fclose);
    g_array_unref(tape->breaks);
    g_clear_error(&tape->error);
    g_free(tape);
}

const QpSource *qp_tape_source(const QpTape *tape)
{
    return tape->source;
}

static off_t offset_of(const QpTape *tape, gint64 frame, unsigned channel)
{
    return (frame / PAGE_FRAMES * tape->source->n_channels + channel) * PAGE_BYTES +
           frame % PAGE_FRAMES * (off_t)sizeof(double);
}

static void record_block(QpTape *tape)
{
    QpSource *source = tape->source;
    size_t n_filled = (size_t)(tape->n_frames % PAGE_FRAMES),
           n_bytes = (size_t)source->n_channels * PAGE_BYTES;
    QpBlock block = {.n_channels = source->n_channels};
    for (unsigned c = 0; c < source->n_channels; c++)
        block.channel[c] = tape->pages + (size_t)c * PAGE_FRAMES + n_filled;
    guint64 n_invalid = source->n_invalid;
    if (g_cancellable_set_error_if_cancelled(tape->cancellable, &tape->error) ||
        !qp_source_read(source, &block, PAGE_FRAMES - n_filled, &tape->error))
        return;
    if (block.n_frames > 0 && (source->after_cut || source->n_invalid != n_invalid))
        g_array_append_val(tape->breaks, tape->n_frames);
    errno = ENOSPC;
    if (n_filled + block.n_frames == PAGE_FRAMES &&
        pwrite(fileno(tape->file), tape->pages, n_bytes,
               offset_of(tape, tape->n_frames - (gint64)n_filled, 0)) != (ssize_t)n_bytes)
        fail(&tape->error);
    tape->n_frames += (gint64)block.n_frames;
}

gboolean qp_tape_reach(QpTape *tape, gint64 n_frames)
{
    while (tape->n_frames < n_frames && !tape->source->ended && !tape->error)
        record_block(tape);
    return tape->n_frames >= n_frames;
}

void qp_tape_read(QpTape *tape, unsigned channel, gint64 first, size_t n_frames, double *samples)
{
    memset(samples, 0, n_frames * sizeof *samples);
    qp_tape_reach(tape, first + (gint64)n_frames);
    gint64 end = MIN(first + (gint64)n_frames, tape->n_frames);
    for (gint64 at = MAX(first, 0), n = 0; at < end; at += n) {
        n = MIN(end - at, PAGE_FRAMES - at % PAGE_FRAMES);
        size_t n_bytes = (size_t)n * sizeof *samples;
        if (at / PAGE_FRAMES == tape->n_frames / PAGE_FRAMES)
            memcpy(samples + (at - first),
                   tape->pages + (size_t)channel * PAGE_FRAMES + at % PAGE_FRAMES, n_bytes);
        else if (pread(fileno(tape->file), samples + (at - first), n_bytes,
                       offset_of(tape, at, channel)) != (ssize_t)n_bytes &&
                 !tape->error)
            fail(&tape->error);
    }
}

gboolean qp_tape_is_broken(const QpTape *tape, gint64 first, gint64 end)
{
    for (unsigned i = 0; i < tape->breaks->len; i++)
        if (g_array_index(tape->breaks, gint64, i) > first &&
            g_array_index(tape->breaks, gint64, i) < end)
            return TRUE;
    return FALSE;
}

void qp_tape_forget(QpTape *tape, gint64 first)
{
    /* A file system that cannot make holes keeps the space, which does no other harm. */
    if (first >= PAGE_FRAMES)
        fallocate(fileno(tape->file), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
                  offset_of(tape, first - first % PAGE_FRAMES, 0));
}

const GError *qp_tape_error(const QpTape *tape)
{
    return tape->error;
}
