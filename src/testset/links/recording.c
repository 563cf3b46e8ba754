/* The link whose stimulus was played elsewhere. */
#include <math.h>

#include "testset/links/common.h"
#include "testset/sync.h"

/* How late a take may be at the far end of a live circuit, and how slowly it may be played. */
static const double lateness_s = 3, slowness = 1.05;
/* The lead-in is searched, and then forgotten, in stretches of this length. */
static const double stretch_s = 10;

typedef struct {
    QpLink link;
    QpCaptureBuffer *capture;
    gboolean has_begun;
    gint64 next;         /* the frame after the last take that was found */
    gint64 previous_end; /* the same, but 0 until one is found */
    gint64 due;          /* where the next take begins if those that were missed had their time */
    double take_s;
} Recording;

static gint64 frames(const Recording *self, double seconds)
{
    return (gint64)(seconds * qp_capture_source(self->capture)->rate_hz);
}

static void pass_lead_in(Recording *self)
{
    double start = NAN;
    while (isnan(start) && qp_capture_reach(self->capture, self->next + 1)) {
        qp_capture_forget(self->capture, self->next - frames(self, 1));
        gint64 last = self->next + frames(self, stretch_s);
        start = qp_sync_find_any(self->capture, self->link.n_channels, self->next, last);
        self->due = self->next = isnan(start) ? last : (gint64)start;
    }
    self->has_begun = TRUE;
}

static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    Recording *self = (Recording *)link;
    if (!self->has_begun)
        pass_lead_in(self);
    self->take_s = (double)take->n_frames / link->rate_hz;
    reply->capture = self->capture;
    reply->first = self->next;
    reply->previous_end = self->previous_end;
    if (qp_capture_source(self->capture)->is_live)
        reply->last = self->due + frames(self, lateness_s);
    qp_capture_forget(self->capture, self->next - frames(self, 1));
    return TRUE;
}

static void pass_over(QpLink *link, double seconds)
{
    Recording *self = (Recording *)link;
    self->due += frames(self, slowness * seconds);
}

static void conclude(QpLink *link, gint64 end, QpReply *reply)
{
    Recording *self = (Recording *)link;
    if (end >= 0)
        self->due = self->next = self->previous_end = end;
    else
        pass_over(link, self->take_s);
}

static void clear(QpLink *link)
{
    qp_capture_free(((Recording *)link)->capture);
}

static gboolean is_kept_capture(QpCaptureBuffer *capture)
{
    const QpSource *source = qp_capture_source(capture);
    g_autofree QpTake *label = qp_capture_label(source->rate_hz, source->n_channels);
    return !source->is_live &&
           qp_sync_find(label, &(QpReply){.capture = capture}, &(QpSync){0}) == QP_SYNC_FOUND;
}

QpLink *qp_link_recording(const QpLinkOptions *options, QpSource *source, GError **error)
{
    Recording *self = g_new(Recording, 1);
    *self = (Recording){
        .link = {
            .exchange = exchange, .conclude = conclude, .pass_over = pass_over, .clear = clear}};
    g_autoptr(QpLink) link = &self->link;
    self->capture = qp_capture_new(source, options->cancellable, error);
    if (!self->capture || !qp_link_init(link, QP_LINK_RECORDING, options, error))
        return NULL;
    /* It holds the repeats, such as those that gave the equipment longer to settle. */
    if (is_kept_capture(self->capture)) {
        link->n_attempts = QP_N_ATTEMPTS;
        link->kept_rate_hz = qp_capture_source(self->capture)->rate_hz;
    }
    return g_steal_pointer(&link);
}
