/* Plays takes from a JACK client's outputs, and is the link that does no more than that. */

#include <glib/gi18n.h>

#include "base/error.h"
#include "dsp/phase.h"
#include "testset/links/common.h"

/* What is queued outlasts a busy moment, and still sounds after a cancellation. */
static const double lead_s = 0.3, fade_s = 0.02;

typedef struct {
    QpJack *jack;
    const QpTake *take;
    GCancellable *cancellable;
    QpBlock *block;
    guint64 next, end; /* frames of the take */
    guint64 n_fade;    /* 0 until it is cancelled */
} Playout;

static gboolean queue_block(void *data, unsigned rate_hz)
{
    Playout *self = data;
    if (self->n_fade == 0 && g_cancellable_is_cancelled(self->cancellable)) {
        self->n_fade = (guint64)(fade_s * rate_hz);
        self->end = MIN(self->end, self->next + self->n_fade);
    }
    QpBlock view = *self->block;
    view.n_channels = self->take->format.n_channels;
    qp_take_render(self->take, self->next, &view);
    self->block->n_frames = (size_t)MIN(view.n_frames, self->end - self->next);
    for (unsigned c = 0; self->n_fade > 0 && c < view.n_channels; c++)
        for (size_t i = 0; i < self->block->n_frames; i++)
            view.channel[c][i] *= qp_ramp(self->end - 1 - (self->next + i), self->n_fade);
    qp_jack_write(self->jack, self->block);
    self->next += self->block->n_frames;
    return self->next < self->end;
}

gboolean qp_playout(QpJack *jack, const QpTake *take, GCancellable *cancellable, GError **error)
{
    g_autoptr(QpBlock) block = qp_block_new(qp_jack_n_outputs(jack));
    Playout self = {jack, take, cancellable, block, .end = take->n_frames};
    if (!qp_jack_play(jack, &(QpPlayback){lead_s, queue_block, &self, NULL})) {
        qp_jack_set_held(jack, TRUE); /* a server that wakes later must not play the rest */
        return qp_fail(error, QP_ERROR_NO_SERVER,
                       _("The JACK server stopped during the test. Start it again."));
    }
    if (!g_cancellable_set_error_if_cancelled(cancellable, error))
        return TRUE;
    qp_jack_settle(jack);
    return FALSE;
}

gboolean qp_playout_init(QpLink *link, QpLinkKind kind, const QpLinkOptions *options, QpJack *jack,
                         GError **error)
{
    if (!qp_link_init(link, kind, options, error))
        return FALSE;
    link->rate_hz = qp_jack_status(jack).rate_hz;
    return qp_jack_n_outputs(jack) >= link->n_channels ||
           qp_usage_error(error, _("Each of the %u channels needs an output."), link->n_channels);
}

typedef struct {
    QpLink link;
    QpJack *jack;
} Sender;

/* The far end finds a dropout for itself, but would take another rate for another plan. */
static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    QpJack *jack = ((Sender *)link)->jack;
    if (qp_jack_status(jack).rate_hz == link->rate_hz)
        return qp_playout(jack, take, link->cancellable, error);
    return qp_fail(error, QP_ERROR_SIGNAL,
                   _("The JACK server changed its rate. Send the sequence again."));
}

static gboolean finish(QpLink *link, GError **error)
{
    qp_jack_settle(((Sender *)link)->jack);
    return TRUE;
}

QpLink *qp_link_send(const QpLinkOptions *options, QpJack *jack, GError **error)
{
    Sender *self = g_new(Sender, 1);
    *self = (Sender){{.exchange = exchange, .finish = finish}, jack};
    g_autoptr(QpLink) link = &self->link;
    return qp_playout_init(link, QP_LINK_SEND, options, jack, error) ? g_steal_pointer(&link)
                                                                     : NULL;
}
