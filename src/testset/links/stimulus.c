/* The link that only writes a stimulus file. */
#include "testset/links/links.h"

/* Players and recorders fade in, and take a moment to lock. */
static const double silence_s = 0.5;

typedef struct {
    QpLink link;
    QpWriter *writer;
} Stimulus;

gboolean qp_take_write(const QpTake *take, QpWriter *writer, GCancellable *cancellable,
                       GError **error)
{
    g_autoptr(QpBlock) block = qp_block_new(take->format.n_channels);
    for (guint64 first = 0; first < take->n_frames; first += block->n_frames) {
        qp_take_render(take, first, block);
        if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
            !qp_writer_write(writer, block, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean write_silence(Stimulus *self, GError **error)
{
    g_autoptr(QpBlock) block = qp_block_new(self->link.n_channels);
    block->n_frames = QP_BLOCK_FRAMES;
    for (int i = 0; i < silence_s * self->link.rate_hz / QP_BLOCK_FRAMES; i++)
        if (!qp_writer_write(self->writer, block, error))
            return FALSE;
    return TRUE;
}

static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    return qp_take_write(take, ((Stimulus *)link)->writer, link->cancellable, error);
}

static gboolean finish(QpLink *link, GError **error)
{
    return write_silence((Stimulus *)link, error) &&
           qp_writer_finish(((Stimulus *)link)->writer, error);
}

static void free_link(QpLink *link)
{
    g_clear_pointer(&((Stimulus *)link)->writer, qp_writer_free);
    g_free(link);
}

QpLink *qp_link_stimulus(const QpLinkOptions *options, const char *path, GError **error)
{
    Stimulus *self = g_new0(Stimulus, 1);
    g_autoptr(QpLink) link = &self->link;
    *link = (QpLink){options->rate_hz,
                     options->n_channels,
                     options->bits,
                     .n_attempts = 1,
                     .cancellable = options->cancellable,
                     .exchange = exchange,
                     .finish = finish,
                     .free = free_link};
    self->writer = qp_writer_open(
        path, &(QpSoundFormat){options->rate_hz, options->n_channels, options->bits, 0}, error);
    return self->writer && write_silence(self, error) ? g_steal_pointer(&link) : NULL;
}
