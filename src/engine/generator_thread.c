/* The generator thread: it keeps a client's playback ring about 150 ms ahead. */
#include "engine/generator_thread.h"

#include "base/error.h"
#include "signal/faded_signal.h"

#include <glib/gi18n.h>
#include <pthread.h>
#include <stdatomic.h>

static const double lead_s = 0.15;

struct QpGeneratorThread {
    QpJack *jack;
    QpBlock *block;
    pthread_t thread;
    unsigned n_channels; /* the owner's */

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t changed;
    QpFadedSignal *faded;
    QpFadedSignal *next; /* follows when `faded` has faded */
    gboolean replaced;   /* `faded` belongs to an earlier start */
    gboolean sounding;
    atomic_bool quitting; /* may be read without the lock */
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

/* Returns whether there is more to come. */
static gboolean queue_block(QpGeneratorThread *self)
{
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

/* The lock is taken block by block, so that the owner never waits long for it. */
static gboolean top_up(QpGeneratorThread *self)
{
    QpJackStatus status = qp_jack_status(self->jack);
    size_t n_lead = MAX((size_t)(lead_s * status.rate_hz), 2 * (size_t)status.period_frames);
    gboolean more = TRUE;
    while (more &&
           qp_jack_n_queued(self->jack) < MIN(n_lead, QP_PLAYBACK_FRAMES - QP_BLOCK_FRAMES)) {
        pthread_mutex_lock(&self->lock);
        follow_rate(self, status.rate_hz);
        more = queue_block(self);
        pthread_mutex_unlock(&self->lock);
    }
    return more;
}

/* False if the server has gone or hung, or has stalled while the player is being freed. */
static gboolean wait_for_cycle(QpGeneratorThread *self)
{
    for (;;) {
        QpJackStatus status = qp_jack_status(self->jack);
        if (status.lost || status.hung || (status.stalled && self->quitting))
            return FALSE;
        if (qp_jack_wait_for_room(self->jack))
            return TRUE;
    }
}

/* Plays from silence to silence. Returns false if the server did not take it all. */
static gboolean play(QpGeneratorThread *self)
{
    qp_jack_set_held(self->jack, TRUE);
    gboolean more = top_up(self);
    qp_jack_set_held(self->jack, FALSE);
    qp_jack_set_playing(self->jack, more);
    while (more && wait_for_cycle(self))
        more = top_up(self);
    qp_jack_set_playing(self->jack, FALSE);
    if (more)
        return FALSE;
    while (qp_jack_n_queued(self->jack) > 0)
        if (!wait_for_cycle(self))
            return FALSE;
    qp_jack_settle(self->jack);
    return TRUE;
}

static void fail_lost(GError **error)
{
    g_set_error_literal(error, QP_ERROR, QP_ERROR_NO_SERVER,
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
    pthread_mutex_lock(&self->lock);
    while (!self->quitting) {
        if (!self->sounding) {
            pthread_cond_wait(&self->changed, &self->lock);
            continue;
        }
        pthread_mutex_unlock(&self->lock);
        gboolean played = play(self);
        pthread_mutex_lock(&self->lock);
        if (!played)
            abandon(self);
        self->sounding = self->next != NULL;
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

QpGeneratorThread *qp_generator_thread_new(QpJack *jack)
{
    QpGeneratorThread *self = g_new0(QpGeneratorThread, 1);
    self->jack = jack;
    self->block = qp_block_new(qp_jack_n_outputs(jack));
    self->n_channels = self->block->n_channels;
    self->n_earlier_underruns = qp_jack_status(jack).n_underruns;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->changed, NULL);
    if (pthread_create(&self->thread, NULL, run, self) != 0)
        g_error("Cannot start the generator thread");
    return self;
}

void qp_generator_thread_free(QpGeneratorThread *self)
{
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    fade(self, NULL);
    self->quitting = TRUE;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    pthread_join(self->thread, NULL);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    qp_block_free(self->block);
    g_clear_error(&self->failure);
    g_free(self);
}

void qp_generator_thread_set_n_channels(QpGeneratorThread *self, unsigned n_channels)
{
    self->n_channels = MIN(n_channels, self->block->n_channels);
}

gboolean qp_generator_thread_start(QpGeneratorThread *self, const QpSignalSettings *settings,
                                   double duration_s, GError **error)
{
    QpJackStatus status = qp_jack_status(self->jack);
    if (status.lost || status.hung) {
        fail_lost(error);
        return FALSE;
    }
    QpFadedSignal *faded =
        qp_faded_signal_new(settings, duration_s, status.rate_hz, self->n_channels, error);
    if (!faded)
        return FALSE;
    pthread_mutex_lock(&self->lock);
    fade(self, faded);
    self->replaced = self->sounding = TRUE;
    self->n_frames = 0;
    self->n_earlier_underruns = status.n_underruns;
    g_clear_error(&self->failure);
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return TRUE;
}

gboolean qp_generator_thread_change(QpGeneratorThread *self, const QpSignalSettings *settings,
                                    GError **error)
{
    pthread_mutex_lock(&self->lock);
    QpFadedSignal *latest = self->next ? self->next : self->faded;
    gboolean done = !latest || qp_faded_signal_is_fading(latest) ||
                    (qp_faded_signal_n_channels(latest) == self->n_channels &&
                     qp_faded_signal_glide(latest, settings));
    pthread_mutex_unlock(&self->lock);
    return done || qp_generator_thread_start(self, settings, 0, error);
}

void qp_generator_thread_stop(QpGeneratorThread *self)
{
    pthread_mutex_lock(&self->lock);
    fade(self, NULL);
    pthread_mutex_unlock(&self->lock);
}

QpGeneratorThreadStatus qp_generator_thread_status(QpGeneratorThread *self)
{
    pthread_mutex_lock(&self->lock);
    QpGeneratorThreadStatus status = {
        .sounding = self->sounding,
        .n_frames = self->n_frames,
        .n_underruns = qp_jack_status(self->jack).n_underruns - self->n_earlier_underruns,
        .failure = self->failure ? self->failure->message : NULL,
    };
    pthread_mutex_unlock(&self->lock);
    return status;
}
