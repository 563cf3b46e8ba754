/* The link whose stimulus was played elsewhere. */
#include "testset/links/links.h"

typedef struct {
    QpLink link;
    QpTape *tape;
    gint64 next; /* the frame after the last take that was found */
} Recording;

static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    Recording *self = (Recording *)link;
    reply->tape = self->tape;
    reply->first = self->next;
    qp_tape_forget(self->tape, self->next - qp_tape_source(self->tape)->rate_hz);
    return TRUE;
}

static void conclude(QpLink *link, gint64 end, QpReply *reply)
{
    Recording *self = (Recording *)link;
    self->next = MAX(self->next, end);
}

static void free_link(QpLink *link)
{
    qp_tape_free(((Recording *)link)->tape);
    g_free(link);
}

QpLink *qp_link_recording(const QpLinkOptions *options, QpSource *source, GError **error)
{
    Recording *self = g_new0(Recording, 1);
    g_autoptr(QpLink) link = &self->link;
    *link = (QpLink){options->rate_hz,
                     options->n_channels,
                     options->bits,
                     .n_attempts = 1,
                     .cancellable = options->cancellable,
                     .exchange = exchange,
                     .conclude = conclude,
                     .free = free_link};
    self->tape = qp_tape_new(source, options->cancellable, error);
    return self->tape ? g_steal_pointer(&link) : NULL;
}
