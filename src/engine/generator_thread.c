/* The generator thread: it keeps a client's playback ring about 150 ms ahead. */
#include "engine/generator_thread.h"

#include "base/error.h"
#include "signal/faded_signal.h"

#include <glib/gi18n.h>
#include <pthread.h>
#include <stdatomic.h>

static const double lead_s = 0.15;

struct QpPlayer {
    QpJack *jack;
    QpBlock *block;
    pthread_t thread;
    unsigned n_channels; /* the owner's */

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t changed;
    QpVoice *voice;
    QpVoice *next;     /* follows when `voice` has faded */
    gboolean replaced; /* `voice` belongs to an earlier start */
    gboolean sounding;
    atomic_bool quitting; /* may be read without the lock */
    guint64 n_frames;
    guint64 n_earlier_underruns;
    GError *failure;
};

static void fade(QpPlayer *player, QpVoice *next)
{
    if (player->voice)
        qp_voice_fade(player->voice);
    qp_voice_free(player->next);
    player->next = next;
}

static void follow_rate(QpPlayer *player, unsigned rate_hz)
{
    QpVoice *latest = player->next ? player->next : player->voice;
    if (latest && qp_voice_rate_hz(latest) != rate_hz && !qp_voice_is_fading(latest))
        fade(player, qp_voice_at_rate(latest, rate_hz, player->failure ? NULL : &player->failure));
}

/* Returns whether there is more to come. */
static gboolean queue_block(QpPlayer *player)
{
    if (!player->voice) {
        player->voice = g_steal_pointer(&player->next);
        player->replaced = FALSE;
    }
    if (!player->voice)
        return FALSE;
    if (!qp_voice_render(player->voice, player->block))
        g_clear_pointer(&player->voice, qp_voice_free);
    qp_jack_write(player->jack, player->block);
    if (!player->replaced)
        player->n_frames += player->block->n_frames;
    return player->voice || player->next;
}

/* The lock is taken block by block, so that the owner never waits long for it. */
static gboolean top_up(QpPlayer *player)
{
    QpJackStatus status = qp_jack_status(player->jack);
    size_t n_lead = MAX((size_t)(lead_s * status.rate_hz), 2 * (size_t)status.period_frames);
    gboolean more = TRUE;
    while (more &&
           qp_jack_n_queued(player->jack) < MIN(n_lead, QP_PLAYBACK_FRAMES - QP_BLOCK_FRAMES)) {
        pthread_mutex_lock(&player->lock);
        follow_rate(player, status.rate_hz);
        more = queue_block(player);
        pthread_mutex_unlock(&player->lock);
    }
    return more;
}

/* False if the server has gone or hung, or has stalled while the player is being freed. */
static gboolean wait_for_cycle(QpPlayer *player)
{
    for (;;) {
        QpJackStatus status = qp_jack_status(player->jack);
        if (status.lost || status.hung || (status.stalled && player->quitting))
            return FALSE;
        if (qp_jack_wait_for_room(player->jack))
            return TRUE;
    }
}

/* Plays from silence to silence. Returns false if the server did not take it all. */
static gboolean play(QpPlayer *player)
{
    qp_jack_set_held(player->jack, TRUE);
    gboolean more = top_up(player);
    qp_jack_set_held(player->jack, FALSE);
    qp_jack_set_playing(player->jack, more);
    while (more && wait_for_cycle(player))
        more = top_up(player);
    qp_jack_set_playing(player->jack, FALSE);
    if (more)
        return FALSE;
    while (qp_jack_n_queued(player->jack) > 0)
        if (!wait_for_cycle(player))
            return FALSE;
    qp_jack_settle(player->jack);
    return TRUE;
}

static void fail_lost(GError **error)
{
    g_set_error_literal(error, QP_ERROR, QP_ERROR_NO_SERVER,
                        _("The generator is off because the JACK server stopped."));
}

static void abandon(QpPlayer *player)
{
    g_clear_pointer(&player->voice, qp_voice_free);
    g_clear_pointer(&player->next, qp_voice_free);
    if (!player->failure)
        fail_lost(&player->failure);
}

static void *run(void *data)
{
    QpPlayer *player = data;
    pthread_mutex_lock(&player->lock);
    while (!player->quitting) {
        if (!player->sounding) {
            pthread_cond_wait(&player->changed, &player->lock);
            continue;
        }
        pthread_mutex_unlock(&player->lock);
        gboolean played = play(player);
        pthread_mutex_lock(&player->lock);
        if (!played)
            abandon(player);
        player->sounding = player->next != NULL;
    }
    pthread_mutex_unlock(&player->lock);
    return NULL;
}

QpPlayer *qp_player_new(QpJack *jack)
{
    QpPlayer *player = g_new0(QpPlayer, 1);
    player->jack = jack;
    player->block = qp_block_new(qp_jack_n_outputs(jack));
    player->n_channels = player->block->n_channels;
    player->n_earlier_underruns = qp_jack_status(jack).n_underruns;
    pthread_mutex_init(&player->lock, NULL);
    pthread_cond_init(&player->changed, NULL);
    if (pthread_create(&player->thread, NULL, run, player) != 0)
        g_error("Cannot start the generator thread");
    return player;
}

void qp_player_free(QpPlayer *player)
{
    if (!player)
        return;
    pthread_mutex_lock(&player->lock);
    fade(player, NULL);
    player->quitting = TRUE;
    pthread_cond_signal(&player->changed);
    pthread_mutex_unlock(&player->lock);
    pthread_join(player->thread, NULL);
    pthread_cond_destroy(&player->changed);
    pthread_mutex_destroy(&player->lock);
    qp_block_free(player->block);
    g_clear_error(&player->failure);
    g_free(player);
}

void qp_player_set_n_channels(QpPlayer *player, unsigned n_channels)
{
    player->n_channels = MIN(n_channels, player->block->n_channels);
}

gboolean qp_player_start(QpPlayer *player, const QpSignalSettings *settings, double duration_s,
                         GError **error)
{
    QpJackStatus status = qp_jack_status(player->jack);
    if (status.lost || status.hung) {
        fail_lost(error);
        return FALSE;
    }
    QpVoice *voice = qp_voice_new(settings, duration_s, status.rate_hz, player->n_channels, error);
    if (!voice)
        return FALSE;
    pthread_mutex_lock(&player->lock);
    fade(player, voice);
    player->replaced = player->sounding = TRUE;
    player->n_frames = 0;
    player->n_earlier_underruns = status.n_underruns;
    g_clear_error(&player->failure);
    pthread_cond_signal(&player->changed);
    pthread_mutex_unlock(&player->lock);
    return TRUE;
}

gboolean qp_player_change(QpPlayer *player, const QpSignalSettings *settings, GError **error)
{
    pthread_mutex_lock(&player->lock);
    QpVoice *latest = player->next ? player->next : player->voice;
    gboolean done =
        !latest || qp_voice_is_fading(latest) ||
        (qp_voice_n_channels(latest) == player->n_channels && qp_voice_glide(latest, settings));
    pthread_mutex_unlock(&player->lock);
    return done || qp_player_start(player, settings, 0, error);
}

void qp_player_stop(QpPlayer *player)
{
    pthread_mutex_lock(&player->lock);
    fade(player, NULL);
    pthread_mutex_unlock(&player->lock);
}

QpPlayerStatus qp_player_status(QpPlayer *player)
{
    pthread_mutex_lock(&player->lock);
    QpPlayerStatus status = {
        .sounding = player->sounding,
        .n_frames = player->n_frames,
        .n_underruns = qp_jack_status(player->jack).n_underruns - player->n_earlier_underruns,
        .failure = player->failure ? player->failure->message : NULL,
    };
    pthread_mutex_unlock(&player->lock);
    return status;
}
