/* Detects a line-up signal, and keeps the longest stretch of each kind. */
#include "analysis/lineup/detector.h"

#include "analysis/lineup/ident.h"
#include "analysis/lineup/steady_tone.h"
#include "base/warning.h"

enum {
    SLICES_PER_SEARCH = 8
};

static const double same_db = 0.4;
/* A tone that is lost and found again within this time has had a dropout. */
static const double dropout_s = 2;

/* Searches in a row that found the same, and their mean. */
typedef struct {
    QpLineup mean;
    unsigned n_searches;
} Stretch;

struct QpLineupDetector {
    unsigned rate_hz;
    gboolean has_layout;
    QpRole roles[QP_MAX_CHANNELS];
    GArray *templates;
    QpStft *stft;
    QpSteadyTones *steady_tones;
    QpLineup now;
    Stretch stretch;
    Stretch longest[QP_N_LINEUP_SIGNALS];
    gboolean varied[QP_N_LINEUP_SIGNALS];
    unsigned n_blank_searches;   /* since something was last found */
    QpLineup lone_cycle;         /* the last surround ident that came just once */
    double top_dbfs;             /* of all slices so far */
    gint64 loud_first, loud_end; /* the slices near to that level */
    gint64 n_loud;
    gboolean has_clipped; /* any sound at all, so far */
};

static void begin_detecting(QpLineupDetector *detector, unsigned n_channels)
{
    detector->stft = qp_stft_new(detector->rate_hz, n_channels);
    detector->steady_tones = qp_steady_tones_new(detector->stft);
    detector->top_dbfs = -INFINITY;
    detector->loud_first = detector->loud_end = 0;
    qp_lineup_init(&detector->now, n_channels);
}

QpLineupDetector *qp_lineup_detector_new(unsigned rate_hz, unsigned n_channels)
{
    QpLineupDetector *detector = g_new0(QpLineupDetector, 1);
    detector->rate_hz = rate_hz;
    detector->templates = qp_templates_new(n_channels);
    begin_detecting(detector, n_channels);
    return detector;
}

static void add_layout(const QpLineupDetector *detector, QpLineup *lineup)
{
    lineup->has_layout = detector->has_layout;
    memcpy(lineup->roles, detector->roles, sizeof lineup->roles);
}

/* The customary order says nothing new, and allows for spare channels after a shorter ident. */
void qp_lineup_detector_set_layout(QpLineupDetector *detector, const QpRole *roles)
{
    unsigned n_channels = detector->now.n_channels, n_used = 0;
    qp_roles_default(detector->roles, n_channels);
    detector->has_layout = memcmp(detector->roles, roles, n_channels * sizeof *roles) != 0;
    for (unsigned c = 0; c < n_channels; c++) {
        detector->roles[c] = roles[c];
        n_used += roles[c] != QP_ROLE_UNUSED;
    }
    g_array_unref(detector->templates);
    detector->templates = qp_templates_new(MAX(n_used, 1));
    add_layout(detector, &detector->now);
}

void qp_lineup_detector_free(QpLineupDetector *detector)
{
    g_free(detector->steady_tones);
    qp_stft_free(detector->stft);
    g_array_unref(detector->templates);
    g_free(detector);
}

void qp_lineup_detector_mark_discontinuity(QpLineupDetector *detector)
{
    g_free(detector->steady_tones);
    qp_stft_free(detector->stft);
    begin_detecting(detector, detector->now.n_channels);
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

static void add_result(Stretch *stretch, const QpLineup *found)
{
    if (stretch->n_searches++ == 0)
        stretch->mean = *found;
    stretch->mean.is_provisional = found->is_provisional;
    stretch->mean.stands_out |= found->stands_out;
    double share = 1.0 / stretch->n_searches;
    for (unsigned c = 0; c < found->n_channels; c++) {
        QpLineupChannel *mean = &stretch->mean.channels[c];
        const QpLineupChannel *now = &found->channels[c];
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
    return stretch->mean.stands_out == other->mean.stands_out
               ? stretch->n_searches >= other->n_searches
               : stretch->mean.stands_out;
}

static void remember(QpLineupDetector *detector)
{
    Stretch *stretch = &detector->stretch, *longest = &detector->longest[detector->now.signal];
    double blank_s = detector->n_blank_searches++ * SLICES_PER_SEARCH * QP_SLICE_S;
    if (detector->now.signal == QP_LINEUP_NONE)
        return;
    detector->n_blank_searches = 0;
    if (detector->now.signal == QP_LINEUP_TONE && stretch->n_searches && blank_s > 0 &&
        blank_s < dropout_s)
        detector->varied[QP_LINEUP_TONE] = TRUE;
    if (stretch->n_searches && !is_same(&stretch->mean, &detector->now))
        stretch->n_searches = 0;
    add_result(stretch, &detector->now);
    if (MIN(stretch->n_searches, longest->n_searches) >= 5 &&
        !is_same(&stretch->mean, &longest->mean))
        detector->varied[detector->now.signal] = TRUE;
    if (is_preferred(stretch, longest))
        *longest = *stretch;
}

/* Finds where the sound is, among silence or noise that is well below it. */
static void note_loudness(QpLineupDetector *detector, gint64 now)
{
    double level_dbfs = -INFINITY;
    for (unsigned c = 0; c < detector->now.n_channels; c++) {
        const QpSlice *slice = qp_stft_at(detector->stft, now, c);
        level_dbfs = fmax(level_dbfs, slice->level_dbfs);
        detector->has_clipped |= slice->is_clipped;
    }
    if (level_dbfs > detector->top_dbfs + QP_MISSING_DB / 2) {
        detector->loud_first = now;
        detector->n_loud = 0;
    }
    detector->top_dbfs = fmax(detector->top_dbfs, level_dbfs);
    if (level_dbfs > detector->top_dbfs - QP_MISSING_DB / 2) {
        detector->loud_end = now + 1;
        detector->n_loud++;
    }
}

static void warn_of_clipping(QpLineup *lineup)
{
    for (unsigned c = 0; c < lineup->n_channels; c++)
        lineup->warnings |= lineup->channels[c].is_clipped ? QP_WARNING_CLIPPED : 0;
}

static void search(QpLineupDetector *detector)
{
    QpLineup *now = &detector->now;
    if (!qp_ident_find(detector->stft, detector->templates, now) &&
        !qp_steady_tones_find_three_level(detector->steady_tones, now) &&
        !qp_steady_tones_find_tone(detector->steady_tones, now))
        qp_lineup_init(now, now->n_channels);
    if (now->n_legs == 1)
        qp_ident_find_lone_cycle(detector->stft, detector->templates, &detector->lone_cycle);
    warn_of_clipping(now);
    add_layout(detector, now);
    remember(detector);
}

void qp_lineup_detector_feed(QpLineupDetector *detector, const QpBlock *block)
{
    static double silence[QP_BLOCK_FRAMES];
    for (size_t n_taken = 0; n_taken < block->n_frames;) {
        gint64 count = detector->stft->count;
        QpBlock rest =
            qp_block_slice(block, n_taken, MIN(block->n_frames - n_taken, QP_BLOCK_FRAMES));
        for (unsigned c = 0; c < rest.n_channels; c++)
            rest.channel[c] = detector->roles[c] == QP_ROLE_UNUSED ? silence : rest.channel[c];
        n_taken += qp_stft_feed(detector->stft, &rest, 0);
        if (detector->stft->count == count)
            continue;
        qp_steady_tones_follow(detector->steady_tones);
        note_loudness(detector, count);
        if ((count + 1) % SLICES_PER_SEARCH == 0)
            search(detector);
    }
}

const QpLineup *qp_lineup_detector_now(const QpLineupDetector *detector)
{
    return &detector->now;
}

gboolean qp_lineup_detector_is_sure(const QpLineupDetector *detector)
{
    /* A tone may yet prove to be a long step of the three-level signal. */
    double needed_s = detector->now.signal == QP_LINEUP_TONE ? 10 : 1;
    return detector->now.signal != QP_LINEUP_NONE &&
           detector->stretch.n_searches * SLICES_PER_SEARCH * QP_SLICE_S >= needed_s;
}

double qp_lineup_detector_tone_dbfs(const QpLineupDetector *detector, unsigned channel)
{
    return qp_steady_tones_recent_dbfs(detector->steady_tones, channel);
}

/* A brief tone is line-up if it is most of the sound, and otherwise a note in some music. */
static gboolean is_convincing(const QpLineupDetector *detector, const Stretch *tone)
{
    gint64 n_slices = (gint64)(tone->n_searches + 4) * SLICES_PER_SEARCH;
    return tone->n_searches && (tone->mean.stands_out || 2 * n_slices > detector->n_loud);
}

static void choose_best(QpLineupDetector *detector, QpLineup *lineup)
{
    const Stretch *best = &detector->longest[QP_LINEUP_THREE_LEVEL];
    for (const Stretch *other = best; other < detector->longest + QP_N_LINEUP_SIGNALS; other++)
        best = other->n_searches > best->n_searches ? other : best;
    QpSpan sound = {detector->loud_first, detector->loud_end, NULL};
    if (!best->n_searches &&
        qp_ident_find_brief(detector->stft, detector->templates, sound, lineup))
        return;
    if (!best->n_searches && detector->lone_cycle.signal != QP_LINEUP_NONE) {
        *lineup = detector->lone_cycle;
        return;
    }
    if (!best->n_searches && is_convincing(detector, &detector->longest[QP_LINEUP_TONE]))
        best = &detector->longest[QP_LINEUP_TONE];
    qp_lineup_init(lineup, detector->now.n_channels);
    if (best->n_searches) {
        *lineup = best->mean;
        lineup->warnings = detector->varied[lineup->signal] ? QP_WARNING_UNSETTLED : 0;
    }
}

void qp_lineup_detector_conclude(QpLineupDetector *detector, QpLineup *lineup)
{
    choose_best(detector, lineup);
    warn_of_clipping(lineup);
    add_layout(detector, lineup);
    /* A tone that is clipped hard is too impure to be recognised. */
    if (lineup->signal == QP_LINEUP_NONE && detector->has_clipped)
        lineup->warnings |= QP_WARNING_CLIPPED;
}
