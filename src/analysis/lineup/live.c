/* Keeps up with a line-up signal while someone trims it. */
#include "analysis/lineup/live.h"

#include "analysis/lineup/detector.h"

/* A stereo ident's break, with the time that a level takes to form after it. */
static const double gap_s = 0.7;
/* A hand on a fader, or the silences of a multichannel ident. */
static const double lapse_s = 1.5;
/* Longer than a cycle of BLITS or of the usual three-level signal. */
static const double longest_change_s = 15;

static const double same_step_db = 0.1;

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
    QpLineup settled;    /* what the receiver found, when that was last to be trusted */
    QpLineup found;      /* what it has found since `found_s` */
    double found_s;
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
    follower->settled = follower->found = follower->now.lineup;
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

static gboolean has_same_steps(const QpLineup *a, const QpLineup *b)
{
    for (unsigned c = 0; c < a->n_channels; c++)
        if (fabs(a->channels[c].low_step_db - b->channels[c].low_step_db) > same_step_db ||
            fabs(a->channels[c].high_step_db - b->channels[c].high_step_db) > same_step_db)
            return FALSE;
    return a->signal == b->signal;
}

/* After a fader has moved, the three steps were heard at different gains, and would pass for
 * compression. New steps are believed only once they have lasted for a cycle. */
static gboolean is_trusted(QpFollower *follower, const QpLineup *found, double time_s)
{
    if (!has_same_steps(found, &follower->found)) {
        follower->found = *found;
        follower->found_s = time_s;
    }
    gboolean is_ident = found->n_legs > 1;
    return follower->settled.signal != QP_LINEUP_THREE_LEVEL || is_ident ||
           has_same_steps(found, &follower->settled) ||
           time_s - follower->found_s > longest_change_s;
}

static void follow_channel(QpFollower *follower, unsigned c, double time_s)
{
    QpReception *now = &follower->now;
    const QpLineupChannel *known = &follower->settled.channels[c];
    gboolean is_known = follower->settled.signal != QP_LINEUP_NONE;
    double tone_dbfs = qp_receiver_tone_dbfs(follower->receiver, c);
    now->sounding_dbfs[c] = hold(&follower->tones[c], tone_dbfs, time_s, gap_s);
    if (is_known && known->leg == QP_LEG_NONE) {
        follower->trims[c] = no_level;
        return;
    }
    /* A sequence's other steps, and the dips of a summed ident, say nothing of the alignment. */
    if (follower->settled.signal > QP_LINEUP_TONE &&
        fabs(tone_dbfs - known->level_dbfs) > fmin(3, known->high_step_db / 2))
        tone_dbfs = NAN;
    double dbfs = hold(&follower->trims[c], tone_dbfs, time_s, is_known ? INFINITY : lapse_s);
    now->lineup.channels[c].level_dbfs = dbfs = isnan(dbfs) ? known->level_dbfs : dbfs;
    now->held |= (guint64)(isnan(tone_dbfs) && !isnan(dbfs)) << c;
}

static void settle(QpFollower *follower, const QpLineup *found)
{
    /* What was heard before a signal was known may have been another of its steps. */
    gboolean is_new = found->signal != QP_LINEUP_NONE && found->signal != follower->settled.signal;
    for (unsigned c = 0; is_new && c < found->n_channels; c++)
        follower->trims[c] = no_level;
    follower->settled = follower->now.lineup = *found;
}

static void follow(QpFollower *follower, double time_s)
{
    QpReception *now = &follower->now;
    const QpLineup *found = qp_receiver_now(follower->receiver);
    gboolean trusted = is_trusted(follower, found, time_s), has_tone = FALSE;
    qp_reception_init(now, found->n_channels);
    if (trusted)
        settle(follower, found);
    for (unsigned c = 0; c < found->n_channels; c++) {
        follow_channel(follower, c, time_s);
        has_tone |= time_s - follower->tones[c].time_s <= lapse_s;
    }
    gboolean is_known = now->lineup.signal != QP_LINEUP_NONE;
    if (is_known || !has_tone)
        follower->recognised_s = is_known ? time_s : -INFINITY;
    now->is_changing =
        !trusted || (!is_known && time_s - follower->recognised_s < longest_change_s);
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
