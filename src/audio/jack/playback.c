/* Keeps the playback ring filled, from silence to silence. */
#include "audio/jack/client.h"

/* Returns whether there is more to come. */
static gboolean top_up(QpJack *jack, const QpPlayback *playback)
{
    QpJackStatus status = qp_jack_status(jack);
    size_t n_lead =
        MAX((size_t)(playback->lead_s * status.rate_hz), 2 * (size_t)status.period_frames);
    while (qp_jack_n_queued(jack) < MIN(n_lead, QP_PLAYBACK_FRAMES - QP_BLOCK_FRAMES))
        if (!playback->queue_block(playback->data, status.rate_hz))
            return FALSE;
    return TRUE;
}

static gboolean wait_for_cycle(QpJack *jack, const QpPlayback *playback)
{
    do {
        QpJackStatus status = qp_jack_status(jack);
        if (status.lost || status.hung ||
            (status.stalled && playback->ends_at_stall && *playback->ends_at_stall))
            return FALSE;
    } while (!qp_jack_wait_for_room(jack));
    return TRUE;
}

gboolean qp_jack_play(QpJack *jack, const QpPlayback *playback)
{
    qp_jack_set_held(jack, TRUE);
    gboolean more = top_up(jack, playback);
    qp_jack_set_held(jack, FALSE);
    qp_jack_set_playing(jack, more);
    while (more && wait_for_cycle(jack, playback))
        more = top_up(jack, playback);
    qp_jack_set_playing(jack, FALSE);
    if (more)
        return FALSE;
    while (qp_jack_n_queued(jack) > 0)
        if (!wait_for_cycle(jack, playback))
            return FALSE;
    return TRUE;
}
