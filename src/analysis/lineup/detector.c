/* Listens for a line-up signal, and keeps the longest stretch of each kind. */
#include "analysis/lineup/detector.h"

#include "analysis/lineup/ident.h"
#include "analysis/lineup/steady_tone.h"
#include "base/error.h"

enum {
    FRAMES_PER_LOOK = 8
};

static const double same_db = 0.4;
/* A tone that is lost and found again within this time has had a break. */
static const double break_s = 2;

/* Looks in a row that found the same, and their mean. */
typedef struct {
    QpLineup mean;
    unsigned n_looks;
} Stretch;

struct QpReceiver {
    unsigned rate_hz;
    GArray *stencils;
    QpFrames *frames;
    QpPlateaus *plateaus;
    QpLineup now;
    Stretch stretch;
    Stretch longest[QP_N_LINEUP_SIGNALS];
    gboolean varied[QP_N_LINEUP_SIGNALS];
    unsigned n_blank_looks;      /* since something was last found */
    QpLineup lone_cycle;         /* the last surround ident that was heard just once */
    double top_dbfs;             /* of all frames so far */
    gint64 loud_first, loud_end; /* the frames near to that level */
    gint64 n_loud;
    gboolean has_clipped; /* any sound at all, so far */
};

static void begin_listening(QpReceiver *receiver, unsigned n_channels)
{
    receiver->frames = qp_frames_new(receiver->rate_hz, n_channels);
    receiver->plateaus = qp_plateaus_new(receiver->frames);
    receiver->top_dbfs = -INFINITY;
    receiver->loud_first = receiver->loud_end = 0;
    qp_lineup_init(&receiver->now, n_channels);
}

QpReceiver *qp_receiver_new(unsigned rate_hz, unsigned n_channels)
{
    QpReceiver *receiver = g_new0(QpReceiver, 1);
    receiver->rate_hz = rate_hz;
    receiver->stencils = qp_stencils_new(n_channels);
    begin_listening(receiver, n_channels);
    return receiver;
}

void qp_receiver_free(QpReceiver *receiver)
{
    g_free(receiver->plateaus);
    qp_frames_free(receiver->frames);
    g_array_unref(receiver->stencils);
    g_free(receiver);
}

void qp_receiver_cut(QpReceiver *receiver)
{
    g_free(receiver->plateaus);
    qp_frames_free(receiver->frames);
    begin_listening(receiver, receiver->now.n_channels);
}

static gboolean is_same(const QpLineup *a, const QpLineup *b)
{
    for (unsigned c = 0; c < a->n_channels; c++) {
        const QpLineupChannel *one = &a->channels[c], *other = &b->channels[c];
        if (one->leg != other->leg || fabs(one->level_dbfs - other->level_dbfs) > same_db ||
            fabs(one->high_step_db - other->high_step_db) > same_db ||
            fabs(one->frequency_hz / other->frequency_hz - 1) > 0.01 ||
            fabs(remainder(one->phase_degrees - other->phase_degrees, 360)) > 30)
            return FALSE;
    }
    return a->signal == b->signal;
}

static void add_look(Stretch *stretch, const QpLineup *look)
{
    if (stretch->n_looks++ == 0)
        stretch->mean = *look;
    stretch->mean.is_provisional = look->is_provisional;
    stretch->mean.stands_out |= look->stands_out;
    double share = 1.0 / stretch->n_looks;
    for (unsigned c = 0; c < look->n_channels; c++) {
        QpLineupChannel *mean = &stretch->mean.channels[c];
        const QpLineupChannel *now = &look->channels[c];
        mean->is_clipped |= now->is_clipped;
        mean->level_dbfs += share * (now->level_dbfs - mean->level_dbfs);
        mean->frequency_hz += share * (now->frequency_hz - mean->frequency_hz);
        mean->low_step_db += share * (now->low_step_db - mean->low_step_db);
        mean->high_step_db += share * (now->high_step_db - mean->high_step_db);
        double turn = remainder(now->phase_degrees - mean->phase_degrees, 360);
        if (isnan(mean->phase_degrees))
            mean->phase_degrees = now->phase_degrees;
        else if (!isnan(turn))
            mean->phase_degrees = remainder(mean->phase_degrees + share * turn, 360);
    }
}

static gboolean is_preferred(const Stretch *stretch, const Stretch *other)
{
    return stretch->mean.stands_out == other->mean.stands_out ? stretch->n_looks >= other->n_looks
                                                              : stretch->mean.stands_out;
}

static void remember(QpReceiver *receiver)
{
    Stretch *stretch = &receiver->stretch, *longest = &receiver->longest[receiver->now.signal];
    double blank_s = receiver->n_blank_looks++ * FRAMES_PER_LOOK * QP_FRAME_S;
    if (receiver->now.signal == QP_LINEUP_NONE)
        return;
    receiver->n_blank_looks = 0;
    if (receiver->now.signal == QP_LINEUP_TONE && stretch->n_looks && blank_s > 0 &&
        blank_s < break_s)
        receiver->varied[QP_LINEUP_TONE] = TRUE;
    if (stretch->n_looks && !is_same(&stretch->mean, &receiver->now))
        stretch->n_looks = 0;
    add_look(stretch, &receiver->now);
    if (MIN(stretch->n_looks, longest->n_looks) >= 5 && !is_same(&stretch->mean, &longest->mean))
        receiver->varied[receiver->now.signal] = TRUE;
    if (is_preferred(stretch, longest))
        *longest = *stretch;
}

/* Finds where the sound is, among silence or noise that is well below it. */
static void note_loudness(QpReceiver *receiver, gint64 now)
{
    double level_dbfs = -INFINITY;
    for (unsigned c = 0; c < receiver->now.n_channels; c++) {
        const QpFrame *frame = qp_frames_at(receiver->frames, now, c);
        level_dbfs = fmax(level_dbfs, frame->level_dbfs);
        receiver->has_clipped |= frame->is_clipped;
    }
    if (level_dbfs > receiver->top_dbfs + QP_MISSING_DB / 2) {
        receiver->loud_first = now;
        receiver->n_loud = 0;
    }
    receiver->top_dbfs = fmax(receiver->top_dbfs, level_dbfs);
    if (level_dbfs > receiver->top_dbfs - QP_MISSING_DB / 2) {
        receiver->loud_end = now + 1;
        receiver->n_loud++;
    }
}

static void warn_of_clipping(QpLineup *lineup)
{
    for (unsigned c = 0; c < lineup->n_channels; c++)
        lineup->warnings |= lineup->channels[c].is_clipped ? QP_WARNING_CLIPPED : 0;
}

static void look(QpReceiver *receiver)
{
    QpLineup *now = &receiver->now;
    if (!qp_ident_find(receiver->frames, receiver->stencils, now) &&
        !qp_plateaus_find_three_level(receiver->plateaus, now) &&
        !qp_plateaus_find_tone(receiver->plateaus, now))
        qp_lineup_init(now, now->n_channels);
    if (now->n_legs == 1)
        qp_ident_find_lone_cycle(receiver->frames, receiver->stencils, &receiver->lone_cycle);
    warn_of_clipping(now);
    remember(receiver);
}

void qp_receiver_feed(QpReceiver *receiver, const QpBlock *block)
{
    for (size_t n_taken = 0; n_taken < block->n_frames;) {
        gint64 count = qp_frames_count(receiver->frames);
        n_taken += qp_frames_feed(receiver->frames, block, n_taken);
        if (qp_frames_count(receiver->frames) == count)
            break;
        qp_plateaus_follow(receiver->plateaus);
        note_loudness(receiver, count);
        if ((count + 1) % FRAMES_PER_LOOK == 0)
            look(receiver);
    }
}

const QpLineup *qp_receiver_now(const QpReceiver *receiver)
{
    return &receiver->now;
}

gboolean qp_receiver_is_sure(const QpReceiver *receiver)
{
    /* A tone may yet prove to be a long step of the three-level signal. */
    double needed_s = receiver->now.signal == QP_LINEUP_TONE ? 10 : 1;
    return receiver->now.signal != QP_LINEUP_NONE &&
           receiver->stretch.n_looks * FRAMES_PER_LOOK * QP_FRAME_S >= needed_s;
}

double qp_receiver_tone_dbfs(const QpReceiver *receiver, unsigned channel)
{
    return qp_plateaus_recent_dbfs(receiver->plateaus, channel);
}

/* A brief tone is line-up if it is most of what was heard, and otherwise a note in some music. */
static gboolean is_convincing(const QpReceiver *receiver, const Stretch *tone)
{
    gint64 n_frames = (gint64)(tone->n_looks + 4) * FRAMES_PER_LOOK;
    return tone->n_looks && (tone->mean.stands_out || 2 * n_frames > receiver->n_loud);
}

static void choose_best(QpReceiver *receiver, QpLineup *lineup)
{
    const Stretch *best = &receiver->longest[QP_LINEUP_THREE_LEVEL];
    for (const Stretch *other = best; other < receiver->longest + QP_N_LINEUP_SIGNALS; other++)
        best = other->n_looks > best->n_looks ? other : best;
    QpSpan sound = {receiver->loud_first, receiver->loud_end, NULL};
    if (!best->n_looks && qp_ident_find_brief(receiver->frames, receiver->stencils, sound, lineup))
        return;
    if (!best->n_looks && receiver->lone_cycle.signal != QP_LINEUP_NONE) {
        *lineup = receiver->lone_cycle;
        return;
    }
    if (!best->n_looks && is_convincing(receiver, &receiver->longest[QP_LINEUP_TONE]))
        best = &receiver->longest[QP_LINEUP_TONE];
    qp_lineup_init(lineup, receiver->now.n_channels);
    if (best->n_looks) {
        *lineup = best->mean;
        lineup->warnings = receiver->varied[lineup->signal] ? QP_WARNING_UNSETTLED : 0;
    }
}

void qp_receiver_conclude(QpReceiver *receiver, QpLineup *lineup)
{
    choose_best(receiver, lineup);
    warn_of_clipping(lineup);
    /* A tone that is clipped hard is too impure to be recognised. */
    if (lineup->signal == QP_LINEUP_NONE && receiver->has_clipped)
        lineup->warnings |= QP_WARNING_CLIPPED;
}
