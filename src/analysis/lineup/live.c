/* Keeps up with a line-up signal while someone trims it. */
#include "analysis/lineup/live.h"

#include "analysis/lineup/detector.h"

/* A stereo ident's gap, with the time that a level takes to form after it. */
static const double gap_s = 0.7;
/* A hand on a fader, or the silences of a multichannel ident. */
static const double lapse_s = 1.5;
/* Longer than a cycle of BLITS or of the default three-level signal. */
static const double longest_change_s = 15;

static const double same_step_db = 0.1;

typedef struct {
    double dbfs;
    double time_s;
} Level;

static const Level no_level = {NAN, -INFINITY};

struct QpLiveLineup {
    QpLineupDetector *detector;
    unsigned rate_hz;
    guint64 n_frames;
    double recognised_s; /* when there last was a signal, if its tone has gone on since */
    QpLineup settled;    /* what the detector found, when that was last to be trusted */
    QpLineup found;      /* what it has found since `found_s` */
    double found_s;
    Level trims[QP_MAX_CHANNELS];
    Level tones[QP_MAX_CHANNELS];
    QpLineupState now;
};

void qp_lineup_state_init(QpLineupState *state, unsigned n_channels)
{
    *state = (QpLineupState){0};
    qp_lineup_init(&state->lineup, n_channels);
    for (unsigned c = 0; c < n_channels; c++)
        state->sounding_dbfs[c] = NAN;
}

static void forget(QpLiveLineup *live, unsigned n_channels)
{
    live->recognised_s = -INFINITY;
    qp_lineup_state_init(&live->now, n_channels);
    live->settled = live->found = live->now.lineup;
    for (unsigned c = 0; c < n_channels; c++)
        live->trims[c] = live->tones[c] = no_level;
}

QpLiveLineup *qp_live_lineup_new(unsigned rate_hz, unsigned n_channels, const QpRole *roles)
{
    QpLiveLineup *live = g_new0(QpLiveLineup, 1);
    live->detector = qp_lineup_detector_new(rate_hz, n_channels);
    if (roles)
        qp_lineup_detector_set_layout(live->detector, roles);
    live->rate_hz = rate_hz;
    forget(live, n_channels);
    return live;
}

void qp_live_lineup_free(QpLiveLineup *live)
{
    qp_lineup_detector_free(live->detector);
    g_free(live);
}

void qp_live_lineup_mark_discontinuity(QpLiveLineup *live)
{
    qp_lineup_detector_mark_discontinuity(live->detector);
    forget(live, live->now.lineup.n_channels);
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

/* After a fader has moved, the three steps came at different gains, and would pass for
 * compression. New steps are believed only once they have lasted for a cycle. */
static gboolean is_trusted(QpLiveLineup *live, const QpLineup *found, double time_s)
{
    if (!has_same_steps(found, &live->found)) {
        live->found = *found;
        live->found_s = time_s;
    }
    gboolean is_ident = found->n_legs > 1;
    return live->settled.signal != QP_LINEUP_THREE_LEVEL || is_ident ||
           has_same_steps(found, &live->settled) || time_s - live->found_s > longest_change_s;
}

static void follow_channel(QpLiveLineup *live, unsigned c, double time_s)
{
    QpLineupState *now = &live->now;
    const QpLineupChannel *known = &live->settled.channels[c];
    gboolean is_known = live->settled.signal != QP_LINEUP_NONE;
    double tone_dbfs = qp_lineup_detector_tone_dbfs(live->detector, c);
    now->sounding_dbfs[c] = hold(&live->tones[c], tone_dbfs, time_s, gap_s);
    if (is_known && known->leg == QP_LEG_NONE) {
        live->trims[c] = no_level;
        return;
    }
    /* A sequence's other steps, and the dips of a summed ident, say nothing of the alignment. */
    if (live->settled.signal > QP_LINEUP_TONE &&
        fabs(tone_dbfs - known->level_dbfs) > fmin(3, known->high_step_db / 2))
        tone_dbfs = NAN;
    double dbfs = hold(&live->trims[c], tone_dbfs, time_s, is_known ? INFINITY : lapse_s);
    now->lineup.channels[c].level_dbfs = dbfs = isnan(dbfs) ? known->level_dbfs : dbfs;
    now->held |= (guint64)(isnan(tone_dbfs) && !isnan(dbfs)) << c;
}

static void settle(QpLiveLineup *live, const QpLineup *found)
{
    /* What came before a signal was known may have been another of its steps. */
    gboolean is_new = found->signal != QP_LINEUP_NONE && found->signal != live->settled.signal;
    for (unsigned c = 0; is_new && c < found->n_channels; c++)
        live->trims[c] = no_level;
    live->settled = live->now.lineup = *found;
}

static void follow(QpLiveLineup *live, double time_s)
{
    QpLineupState *now = &live->now;
    const QpLineup *found = qp_lineup_detector_now(live->detector);
    gboolean trusted = is_trusted(live, found, time_s), has_tone = FALSE;
    qp_lineup_state_init(now, found->n_channels);
    if (trusted)
        settle(live, found);
    for (unsigned c = 0; c < found->n_channels; c++) {
        follow_channel(live, c, time_s);
        has_tone |= time_s - live->tones[c].time_s <= lapse_s;
    }
    gboolean is_known = now->lineup.signal != QP_LINEUP_NONE;
    if (is_known || !has_tone)
        live->recognised_s = is_known ? time_s : -INFINITY;
    now->is_changing = !trusted || (!is_known && time_s - live->recognised_s < longest_change_s);
}

void qp_live_lineup_feed(QpLiveLineup *live, const QpBlock *block)
{
    size_t n_between = live->rate_hz / 40;
    for (size_t first = 0; first < block->n_frames;) {
        size_t n_due = n_between - live->n_frames % n_between;
        QpBlock part = qp_block_slice(block, first, MIN(n_due, block->n_frames - first));
        qp_lineup_detector_feed(live->detector, &part);
        first += part.n_frames;
        live->n_frames += part.n_frames;
        if (part.n_frames == n_due)
            follow(live, (double)live->n_frames / live->rate_hz);
    }
}

const QpLineupState *qp_live_lineup_now(const QpLiveLineup *live)
{
    return &live->now;
}

void qp_live_lineup_conclude(QpLiveLineup *live, QpLineupState *state)
{
    *state = (QpLineupState){0};
    qp_lineup_detector_conclude(live->detector, &state->lineup);
    for (unsigned c = 0; c < state->lineup.n_channels; c++)
        state->sounding_dbfs[c] = state->lineup.channels[c].level_dbfs;
}
