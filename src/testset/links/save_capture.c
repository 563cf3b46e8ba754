/*
 * The link that keeps what comes back through another. Repeats are kept too, so that whoever
 * recomputes comes to the same verdicts. A take is left out if only the link knows that it is
 * invalid.
 */
#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "testset/links/common.h"
#include "testset/sync.h"

typedef struct {
    QpLink link;
    QpLink *inner;
    char *path;
    QpWriter *writer; /* from the first take that is kept, whose rate it has */
    unsigned rate_hz;
    const QpTake *take;
    GError *error; /* in writing */
} SaveCapture;

static gboolean report(SaveCapture *self, GError **error)
{
    if (self->error)
        g_propagate_error(error, g_error_copy(self->error));
    return !self->error;
}

static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    SaveCapture *self = (SaveCapture *)link;
    self->take = take;
    return report(self, error) && self->inner->exchange(self->inner, take, reply, error);
}

static QpWriter *open_writer(SaveCapture *self, GError **error)
{
    QpSoundFormat format = {self->rate_hz, self->link.n_channels, QP_FLOAT_BITS, QP_OPEN_ENDED};
    /* A float holds 25 bits of a word. */
    if (self->link.bits > 25)
        format.bits = 32;
    return qp_writer_open(self->path, &format, error);
}

static gboolean begin_file(SaveCapture *self, unsigned rate_hz)
{
    self->rate_hz = rate_hz;
    self->writer = open_writer(self, &self->error);
    g_autofree QpTake *label = qp_capture_label(rate_hz, self->link.n_channels);
    return self->writer && qp_take_write(label, self->writer, NULL, &self->error);
}

static void keep(SaveCapture *self, QpCaptureBuffer *capture, gint64 first, gint64 end)
{
    const QpSource *source = qp_capture_source(capture);
    if (self->error || (!self->writer && !begin_file(self, source->rate_hz)))
        return;
    if (source->rate_hz != self->rate_hz)
        qp_fail(&self->error, QP_ERROR_SIGNAL,
                _("The capture cannot be kept, because its rate changes."));
    g_autoptr(QpBlock) block = qp_block_new(self->link.n_channels);
    for (gint64 at = first; at < end && !self->error; at += QP_BLOCK_FRAMES) {
        block->n_frames = (size_t)MIN(QP_BLOCK_FRAMES, end - at);
        for (unsigned c = 0; c < MIN(block->n_channels, source->n_channels); c++)
            qp_capture_read(capture, c, at, block->n_frames, block->channel[c]);
        qp_writer_write(self->writer, block, &self->error);
    }
}

static void conclude(QpLink *link, gint64 end, QpReply *reply)
{
    SaveCapture *self = (SaveCapture *)link;
    if (self->inner->conclude)
        self->inner->conclude(self->inner, end, reply);
    link->keeps_latency = self->inner->keeps_latency;
    QpSync sync;
    if (qp_sync_find_again(self->take, reply, end, &sync) && !reply->is_invalid &&
        !qp_capture_has_discontinuity(reply->capture, (gint64)sync.offset, end))
        keep(self, reply->capture, llround(sync.offset), end);
}

static void pass_over(QpLink *link, double seconds)
{
    QpLink *inner = ((SaveCapture *)link)->inner;
    inner->pass_over(inner, seconds);
}

static gboolean end_file(SaveCapture *self, GError **error)
{
    g_autoptr(QpWriter) writer = g_steal_pointer(&self->writer);
    return report(self, error) && (!writer || qp_writer_finish(writer, error));
}

static gboolean finish(QpLink *link, GError **error)
{
    SaveCapture *self = (SaveCapture *)link;
    if (!self->writer && !self->error)
        begin_file(self, link->rate_hz);
    return (!self->inner->finish || self->inner->finish(self->inner, error)) &&
           end_file(self, error);
}

static void clear(QpLink *link)
{
    SaveCapture *self = (SaveCapture *)link;
    end_file(self, NULL);
    qp_link_free(self->inner);
    g_clear_error(&self->error);
    g_free(self->path);
}

QpLink *qp_link_save_capture(QpLink *inner, const char *path, GError **error)
{
    if (!inner)
        return NULL;
    SaveCapture *self = g_new(SaveCapture, 1);
    *self = (SaveCapture){*inner, inner, g_strdup(path), .rate_hz = inner->rate_hz};
    g_autoptr(QpLink) link = &self->link;
    link->exchange = exchange;
    link->conclude = conclude;
    link->pass_over = inner->pass_over ? pass_over : NULL;
    link->finish = finish;
    link->clear = clear;
    /* A name that cannot be written is refused before anything is played. */
    g_autoptr(QpWriter) trial = open_writer(self, error);
    return trial ? g_steal_pointer(&link) : NULL;
}
