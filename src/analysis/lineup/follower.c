/* Keeps up with a line-up signal while someone trims it. */
#include "analysis/lineup/follower.h"

#include "analysis/lineup/receiver.h"

/* A stereo ident's break, with the time that a level takes to form after it. */
static const double gap_s = 0.7;
/* A hand on a fader, or the silences of a multichannel ident. */
static const double lapse_s = 1.5;
/* BLITS, the longest ident, is recognised anew in 14 s. */
static const double longest_change_s = 15;

typedef struct {
    double dbfs;
    double time_s;
} Level;

static const Level no_level = {NAN, -INFINITY};

struct QpFollower {
    QpReceiver *receiver;
    unsigned rate_hz;
    guint64 n_frames;
    double recognised_s; /* when there last was a signal, if its tone has gone on since */
    Level trims[QP_MAX_CHANNELS];
    Level tones[QP_MAX_CHANNELS];
    QpReception now;
};

void qp_reception_init(QpReception *reception, unsigned n_channels)
{
    *reception = (QpReception){0};
    qp_lineup_init(&reception->lineup, n_channels);
    for (unsigned c = 0; c < n_channels; c++)
        reception->sounding_dbfs[c] = NAN;
}

static void forget(QpFollower *follower, unsigned n_channels)
{
    follower->recognised_s = -INFINITY;
    qp_reception_init(&follower->now, n_channels);
    for (unsigned c = 0; c < n_channels; c++)
        follower->trims[c] = follower->tones[c] = no_level;
}

QpFollower *qp_follower_new(unsigned rate_hz, unsigned n_channels)
{
    QpFollower *follower = g_new0(QpFollower, 1);
    follower->receiver = qp_receiver_new(rate_hz, n_channels);
    follower->rate_hz = rate_hz;
    forget(follower, n_channels);
    return follower;
}

void qp_follower_free(QpFollower *follower)
{
    qp_receiver_free(follower->receiver);
    g_free(follower);
}

void qp_follower_cut(QpFollower *follower)
{
    qp_receiver_cut(follower->receiver);
    forget(follower, follower->now.lineup.n_channels);
}

/* The new level if there is one, or else the last if it is no older than `hold_s`. */
static double hold(Level *level, double dbfs, double time_s, double hold_s)
{
    if (!isnan(dbfs))
        *level = (Level){dbfs, time_s};
    return time_s - level->time_s <= hold_s ? level->dbfs : NAN;
}

static void follow_channel(QpFollower *follower, unsigned c, double time_s)
{
    QpReception *now = &follower->now;
    QpLineupChannel *channel = &now->lineup.channels[c];
    gboolean is_known = now->lineup.signal != QP_LINEUP_NONE;
    double trim_dbfs = qp_receiver_trim_dbfs(follower->receiver, c);
    now->sounding_dbfs[c] =
        hold(&follower->tones[c], qp_receiver_tone_dbfs(follower->receiver, c), time_s, gap_s);
    if (is_known && channel->leg == QP_LEG_NONE) {
        follower->trims[c] = no_level;
        return;
    }
    double dbfs = hold(&follower->trims[c], trim_dbfs, time_s, is_known ? INFINITY : lapse_s);
    if (!isnan(dbfs))
        channel->level_dbfs = dbfs;
    now->held |= (guint64)(isnan(trim_dbfs) && !isnan(channel->level_dbfs)) << c;
}

static void follow(QpFollower *follower, double time_s)
{
    QpReception *now = &follower->now;
    const QpLineup *found = qp_receiver_now(follower->receiver);
    gboolean is_known = found->signal != QP_LINEUP_NONE, has_tone = FALSE;
    gboolean is_new = is_known && found->signal != now->lineup.signal;
    now->lineup = *found;
    now->held = 0;
    for (unsigned c = 0; c < found->n_channels; c++) {
        /* What was heard before the signal was known may have been another of its steps. */
        if (is_new)
            follower->trims[c] = no_level;
        follow_channel(follower, c, time_s);
        has_tone |= time_s - follower->tones[c].time_s <= lapse_s;
    }
    if (is_known || !has_tone)
        follower->recognised_s = is_known ? time_s : -INFINITY;
    now->is_changing = !is_known && time_s - follower->recognised_s < longest_change_s;
}

void qp_follower_feed(QpFollower *follower, const QpBlock *block)
{
    size_t n_between = follower->rate_hz / 40;
    for (size_t first = 0; first < block->n_frames;) {
        size_t n_due = n_between - follower->n_frames % n_between;
        QpBlock part = qp_block_slice(block, first, MIN(n_due, block->n_frames - first));
        qp_receiver_feed(follower->receiver, &part);
        first += part.n_frames;
        follower->n_frames += part.n_frames;
        if (part.n_frames == n_due)
            follow(follower, (double)follower->n_frames / follower->rate_hz);
    }
}

const QpReception *qp_follower_now(const QpFollower *follower)
{
    return &follower->now;
}

void qp_follower_conclude(QpFollower *follower, QpReception *reception)
{
    *reception = (QpReception){0};
    qp_receiver_conclude(follower->receiver, &reception->lineup);
    for (unsigned c = 0; c < reception->lineup.n_channels; c++)
        reception->sounding_dbfs[c] = reception->lineup.channels[c].level_dbfs;
}
