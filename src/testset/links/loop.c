/* The link through equipment between a JACK client's outputs and its inputs. */
#include <glib/gi18n.h>
#include <math.h>

#include "audio/jack/source.h"
#include "base/error.h"
#include "testset/links/common.h"
#include "testset/sync.h"

/* Beyond the last latency, and around a take for its analysis. */
static const double margin_s = 1;
/* How exactly marks are placed through noisy equipment, and how steady a crystal's error is. */
static const double doubt_frames = 0.1, drift_doubt = 0.03;

typedef struct {
    QpLink link;
    QpJack *jack;
    QpCaptureBuffer *capture;
    gint64 n_earlier; /* frames that the client had given before the capture began */
    const QpTake *take;
    QpJackStatus before;    /* the take */
    double origin, latency; /* of the last take that was found, in frames; or NAN */
    double missed_origin;   /* of the last take, if it was not found; or NAN */
} Loop;

static gint64 frames(const Loop *self, double seconds)
{
    return (gint64)(seconds * self->link.rate_hz);
}

static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    Loop *self = (Loop *)link;
    self->take = take;
    self->before = qp_jack_status(self->jack);
    qp_capture_keep_until(self->capture, G_MAXINT64);
    if (!qp_playout(self->jack, take, link->cancellable, error))
        return FALSE;
    reply->capture = self->capture;
    reply->first = qp_jack_onset(self->jack) - self->n_earlier;
    reply->origin = (double)reply->first;
    reply->last =
        reply->first + (isnan(self->latency) ? frames(self, QP_MOST_LATENCY_S)
                                             : (gint64)self->latency + frames(self, margin_s));
    qp_capture_forget(self->capture, reply->first - frames(self, margin_s));
    return TRUE;
}

static gboolean was_disturbed(Loop *self)
{
    QpJackStatus now = qp_jack_status(self->jack);
    return now.n_dropouts != self->before.n_dropouts ||
           now.n_underruns != self->before.n_underruns ||
           now.n_period_changes != self->before.n_period_changes ||
           now.rate_hz != self->link.rate_hz;
}

/* A take that was given up may yet come, and pass for its repeat. The repeat then follows it. */
static gboolean is_belated(Loop *self, gint64 end, double origin)
{
    QpReply rest = {self->capture, end, .last = end + (gint64)(origin - self->missed_origin)};
    return qp_sync_find(self->take, &rest, &(QpSync){0}) == QP_SYNC_FOUND;
}

/* On one clock, a slip is a whole number of frames, and happens in an instant. Another clock gains
 * any fraction, and gains between takes as it does within them. */
static void watch_clock(Loop *self, const QpSync *sync, const QpReply *reply)
{
    double n_marked = qp_take_n_marked(self->take), gained = (sync->ratio - 1) * n_marked;
    double latency = sync->offset - reply->origin;
    double drifted = (latency - self->latency) * n_marked / (reply->origin - self->origin);
    gboolean is_steady = fabs(drifted - gained) < doubt_frames / 2 + drift_doubt * fabs(gained);
    if (!reply->is_invalid && fabs(gained) > doubt_frames &&
        (is_steady || fabs(remainder(gained, 1)) > doubt_frames))
        self->link.keeps_latency = FALSE;
    self->origin = reply->origin;
    self->latency = latency;
}

static void conclude(QpLink *link, gint64 end, QpReply *reply)
{
    Loop *self = (Loop *)link;
    reply->is_invalid = was_disturbed(self);
    QpSync sync;
    if (qp_sync_find_again(self->take, reply, end, &sync))
        watch_clock(self, &sync, reply);
    if (end < 0)
        self->latency = NAN;
    else if (!isnan(self->missed_origin))
        reply->is_invalid |= is_belated(self, end, reply->origin);
    self->missed_origin = end < 0 ? reply->origin : NAN;
    qp_capture_keep_until(self->capture, end + frames(self, margin_s));
}

static void clear(QpLink *link)
{
    qp_capture_free(((Loop *)link)->capture);
}

static gboolean start_capture(Loop *self, GError **error)
{
    if (qp_jack_n_inputs(self->jack) < self->link.n_channels)
        return qp_usage_error(error, _("Each of the %u channels needs an input."),
                              self->link.n_channels);
    self->n_earlier = (gint64)qp_jack_n_read(self->jack);
    self->capture = qp_capture_new(qp_source_open_jack(self->jack), self->link.cancellable, error);
    if (!self->capture)
        return FALSE;
    qp_capture_keep_until(self->capture, 0);
    qp_jack_settle(self->jack);
    return TRUE;
}

QpLink *qp_link_jack(const QpLinkOptions *options, QpJack *jack, GError **error)
{
    Loop *self = g_new(Loop, 1);
    *self =
        (Loop){{.keeps_latency = TRUE, .exchange = exchange, .conclude = conclude, .clear = clear},
               jack,
               .latency = NAN,
               .missed_origin = NAN};
    g_autoptr(QpLink) link = &self->link;
    if (!qp_playout_init(link, QP_LINK_JACK, options, jack, error) || !start_capture(self, error))
        return NULL;
    link->n_attempts = QP_N_ATTEMPTS;
    return g_steal_pointer(&link);
}
