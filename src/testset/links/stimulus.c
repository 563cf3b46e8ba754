/* The link that only writes a stimulus file. */
#include "testset/links/common.h"

/* Players and recorders fade in, and take a moment to lock. */
static const double silence_s = 0.5;

typedef struct {
    QpLink link;
    QpWriter *writer;
} Stimulus;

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

static void clear(QpLink *link)
{
    g_clear_pointer(&((Stimulus *)link)->writer, qp_writer_free);
}

QpLink *qp_link_stimulus(const QpLinkOptions *options, const char *path, GError **error)
{
    Stimulus *self = g_new(Stimulus, 1);
    *self = (Stimulus){.link = {.exchange = exchange, .finish = finish, .clear = clear}};
    g_autoptr(QpLink) link = &self->link;
    if (qp_link_init(link, QP_LINK_STIMULUS, options, error))
        self->writer = qp_link_open_writer(link, path, QP_OPEN_ENDED, error);
    return self->writer && write_silence(self, error) ? g_steal_pointer(&link) : NULL;
}
