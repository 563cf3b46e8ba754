/* The generator thread: it keeps a client's playback ring about 150 ms ahead. */
#include "engine/generator_thread.h"

#include "base/error.h"
#include "base/lock.h"
#include "signal/faded_signal.h"

#include <glib/gi18n.h>

static const double lead_s = 0.15;

struct QpGeneratorThread {
    GThread *thread;
    QpBlock *block;      /* the thread's */
    unsigned n_channels; /* the controlling thread's */

    GMutex lock; /* guards all that follows */
    GCond changed;
    QpJack *jack; /* it changes only while nothing sounds */
    QpFadedSignal *faded;
    QpFadedSignal *next; /* follows when `faded` has faded */
    gboolean replaced;   /* `faded` belongs to an earlier start */
    gboolean sounding;
    gboolean quitting;
    atomic_bool is_silencing; /* may be read without the lock */
    guint64 n_frames;
    guint64 n_earlier_underruns;
    GError *failure;
};

static void fade(QpGeneratorThread *self, QpFadedSignal *next)
{
    if (self->faded)
        qp_faded_signal_fade(self->faded);
    qp_faded_signal_free(self->next);
    self->next = next;
}

static void follow_rate(QpGeneratorThread *self, unsigned rate_hz)
{
    QpFadedSignal *latest = self->next ? self->next : self->faded;
    if (latest && qp_faded_signal_rate_hz(latest) != rate_hz && !qp_faded_signal_is_fading(latest))
        fade(self, qp_faded_signal_at_rate(latest, rate_hz, self->failure ? NULL : &self->failure));
}

/* The lock is taken block by block, so that the owner never waits long for it. */
static gboolean queue_block(void *data, unsigned rate_hz)
{
    QpGeneratorThread *self = data;
    QP_LOCK(&self->lock);
    follow_rate(self, rate_hz);
    if (!self->faded) {
        self->faded = g_steal_pointer(&self->next);
        self->replaced = FALSE;
    }
    if (!self->faded)
        return FALSE;
    if (!qp_faded_signal_render(self->faded, self->block))
        g_clear_pointer(&self->faded, qp_faded_signal_free);
    qp_jack_write(self->jack, self->block);
    if (!self->replaced)
        self->n_frames += self->block->n_frames;
    return self->faded || self->next;
}

/* Plays from silence to silence. Returns false if the server did not take it all. A stall counts as
 * that while another thread waits for silence. */
static gboolean play(QpGeneratorThread *self)
{
    self->block->n_channels = qp_jack_n_outputs(self->jack);
    if (!qp_jack_play(self->jack, &(QpPlayback){lead_s, queue_block, self, &self->is_silencing}))
        return FALSE;
    qp_jack_settle(self->jack);
    return TRUE;
}

static gboolean fail_lost(GError **error)
{
    return qp_fail(error, QP_ERROR_NO_SERVER,
                   _("The generator is off because the JACK server stopped."));
}

static void abandon(QpGeneratorThread *self)
{
    g_clear_pointer(&self->faded, qp_faded_signal_free);
    g_clear_pointer(&self->next, qp_faded_signal_free);
    if (!self->failure)
        fail_lost(&self->failure);
}

static void *run(void *data)
{
    QpGeneratorThread *self = data;
    g_mutex_lock(&self->lock);
    while (!self->quitting) {
        if (!self->sounding) {
            g_cond_wait(&self->changed, &self->lock);
            continue;
        }
        g_mutex_unlock(&self->lock);
        gboolean played = play(self);
        g_mutex_lock(&self->lock);
        if (!played)
            abandon(self);
        self->sounding = self->next != NULL;
        g_cond_broadcast(&self->changed);
    }
    g_mutex_unlock(&self->lock);
    return NULL;
}

QpGeneratorThread *qp_generator_thread_new(QpJack *jack)
{
    QpGeneratorThread *self = g_new0(QpGeneratorThread, 1);
    self->block = qp_block_new(QP_MAX_CHANNELS);
    self->n_channels = QP_MAX_CHANNELS;
    g_mutex_init(&self->lock);
    g_cond_init(&self->changed);
    qp_generator_thread_set_client(self, jack);
    self->thread = g_thread_new("generator", run, self);
    return self;
}

static void silence(QpGeneratorThread *self)
{
    fade(self, NULL);
    self->is_silencing = TRUE;
    while (self->sounding)
        g_cond_wait(&self->changed, &self->lock);
    self->is_silencing = FALSE;
}

void qp_generator_thread_silence(QpGeneratorThread *self)
{
    QP_LOCK(&self->lock);
    silence(self);
}

void qp_generator_thread_set_client(QpGeneratorThread *self, QpJack *jack)
{
    QP_LOCK(&self->lock);
    silence(self);
    self->jack = jack;
    self->n_earlier_underruns = jack ? qp_jack_status(jack).n_underruns : 0;
}

void qp_generator_thread_free(QpGeneratorThread *self)
{
    if (!self)
        return;
    g_mutex_lock(&self->lock);
    silence(self);
    self->quitting = TRUE;
    g_cond_broadcast(&self->changed);
    g_mutex_unlock(&self->lock);
    g_thread_join(self->thread);
    g_cond_clear(&self->changed);
    g_mutex_clear(&self->lock);
    qp_block_free(self->block);
    g_clear_error(&self->failure);
    g_free(self);
}

void qp_generator_thread_set_n_channels(QpGeneratorThread *self, unsigned n_channels)
{
    self->n_channels = n_channels;
}

static unsigned n_channels_in_use(const QpGeneratorThread *self)
{
    return MIN(self->n_channels, qp_jack_n_outputs(self->jack));
}

static gboolean start(QpGeneratorThread *self, const QpSignalSettings *settings, double duration_s,
                      GError **error)
{
    QpJackStatus status = self->jack ? qp_jack_status(self->jack) : (QpJackStatus){.lost = TRUE};
    if (status.lost || status.hung || self->is_silencing)
        return fail_lost(error);
    QpFadedSignal *faded =
        qp_faded_signal_new(settings, duration_s, status.rate_hz, n_channels_in_use(self), error);
    if (!faded)
        return FALSE;
    fade(self, faded);
    if (!self->sounding)
        self->n_earlier_underruns = status.n_underruns;
    self->replaced = self->sounding = TRUE;
    self->n_frames = 0;
    g_clear_error(&self->failure);
    g_cond_broadcast(&self->changed);
    return TRUE;
}

gboolean qp_generator_thread_start(QpGeneratorThread *self, const QpSignalSettings *settings,
                                   double duration_s, GError **error)
{
    QP_LOCK(&self->lock);
    return start(self, settings, duration_s, error);
}

gboolean qp_generator_thread_change(QpGeneratorThread *self, const QpSignalSettings *settings,
                                    GError **error)
{
    QP_LOCK(&self->lock);
    QpFadedSignal *latest = self->next ? self->next : self->faded;
    return !latest || qp_faded_signal_is_fading(latest) ||
           qp_faded_signal_glide(latest, settings, n_channels_in_use(self)) ||
           start(self, settings, 0, error);
}

void qp_generator_thread_stop(QpGeneratorThread *self)
{
    QP_LOCK(&self->lock);
    fade(self, NULL);
}

QpGeneratorThreadStatus qp_generator_thread_status(QpGeneratorThread *self)
{
    QP_LOCK(&self->lock);
    QpJackStatus jack = self->jack ? qp_jack_status(self->jack) : (QpJackStatus){0};
    return (QpGeneratorThreadStatus){
        .rate_hz = jack.rate_hz,
        .sounding = self->sounding,
        .n_frames = self->n_frames,
        .n_underruns = jack.n_underruns - self->n_earlier_underruns,
        .failure = self->failure ? self->failure->message : NULL,
    };
}
