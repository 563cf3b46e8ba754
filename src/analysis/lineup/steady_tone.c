/* Follows each channel's stretches of steady tone. */
#include "analysis/lineup/steady_tone.h"

#include <string.h>

#include "meter/alignment.h"

#define SLICES(seconds) ((gint64)((seconds) / QP_SLICE_S + 0.5))

static const double flat_db = 0.8;   /* how far a slice may be from its step */
static const double drift_db = 0.25; /* between a step's halves; a dying note has more */
static const double same_db = 0.7;   /* two steps at one level */
static const double right_db = 1.5;  /* a step this near to its size is known by it */
static const double opening_s = 0.45;
static const double same_pitch = 0.005;
static const double hum_hz = 65, hum_dbfs = -40;

enum {
    N_KEPT = 12
};

typedef struct {
    QpLineupChannel tone;    /* in its last second */
    QpLineupChannel opening; /* as it began */
    gint64 first, end;
} Step;

typedef struct {
    gint64 first, end; /* the step under way, to after its last good slice */
    double n, n_pure, sum_hz, sum_dbfs;
    QpLineupChannel opening;
    gint64 pitch_first; /* since when the tone has had this frequency, at any level */
    Step steps[N_KEPT]; /* earlier steps, the latest first */
    unsigned n_steps;
} Track;

struct QpSteadyTones {
    const QpStft *stft;
    gint64 sound_first, sound_end; /* the sound since the last long silence */
    Track tracks[QP_MAX_CHANNELS];
};

QpSteadyTones *qp_steady_tones_new(const QpStft *stft)
{
    QpSteadyTones *self = g_new0(QpSteadyTones, 1);
    self->stft = stft;
    self->sound_end = -QP_SLICES_KEPT; /* the audio begins after a long silence */
    return self;
}

static QpLineupChannel measure(const QpSteadyTones *self, unsigned c, gint64 first, gint64 end)
{
    const Track *track = &self->tracks[c];
    return qp_stft_measure(self->stft, c, (QpSpan){first, end, NULL}, track->sum_hz / track->n,
                           track->sum_dbfs / track->n);
}

/* The last second of the step under way, if it has lasted this long and does not drift. */
static gboolean current_step(const QpSteadyTones *self, unsigned c, double least_s, Step *step)
{
    const Track *track = &self->tracks[c];
    if (track->end - track->first < SLICES(least_s))
        return FALSE;
    gint64 end = track->end - 1, first = MAX(track->first + 2, end - SLICES(1));
    gint64 middle = (first + end) / 2;
    *step = (Step){measure(self, c, first, end), track->opening, track->first, track->end};
    QpLineupChannel early = measure(self, c, first, middle);
    QpLineupChannel late = measure(self, c, middle, end);
    return fabs(late.level_dbfs - early.level_dbfs) < drift_db &&
           fabs(late.frequency_hz / early.frequency_hz - 1) < same_pitch;
}

static void follow(QpSteadyTones *self, unsigned c, gint64 now)
{
    Track *track = &self->tracks[c];
    const QpSlice *slice = qp_stft_at(self->stft, now, c);
    gboolean has_pitch =
        slice->is_tone && track->n > 0 && qp_is_near_hz(slice->hz, track->sum_hz / track->n);
    gboolean fits = has_pitch && fabs(slice->level_dbfs - track->sum_dbfs / track->n) < flat_db;
    if (!fits && track->n > QP_MOST_MISSES && now - track->end < QP_MOST_MISSES)
        return;
    if (!fits) {
        Step step;
        if (current_step(self, c, 0.3, &step)) {
            memmove(track->steps + 1, track->steps, (N_KEPT - 1) * sizeof step);
            track->steps[0] = step;
            track->n_steps = MIN(track->n_steps + 1, N_KEPT);
        }
        track->n = track->n_pure = track->sum_hz = track->sum_dbfs = 0;
        track->first = track->end = now;
        track->pitch_first = has_pitch ? track->pitch_first : now;
    }
    if (slice->is_tone) {
        track->n++;
        track->n_pure += slice->is_pure;
        track->sum_hz += slice->hz;
        track->sum_dbfs += slice->level_dbfs;
        track->end = now + 1;
        if (track->end - track->first <= SLICES(opening_s))
            track->opening = measure(self, c, track->first + 2, track->end);
    }
}

void qp_steady_tones_follow(QpSteadyTones *self)
{
    gint64 now = self->stft->count - 1;
    gboolean has_tone = FALSE;
    for (unsigned c = 0; c < self->stft->n_channels; c++) {
        follow(self, c, now);
        const QpSlice *slice = qp_stft_at(self->stft, now, c);
        has_tone |= slice->is_tone && slice->level_dbfs > hum_dbfs - 10;
    }
    if (has_tone && now - self->sound_end > SLICES(1.5))
        self->sound_first = now;
    if (has_tone)
        self->sound_end = now;
}

double qp_steady_tones_recent_dbfs(const QpSteadyTones *self, unsigned channel)
{
    gint64 end = self->stft->count - 1, first = end - SLICES(0.2);
    if (first < 1 || self->tracks[channel].pitch_first >= first)
        return NAN;
    double low = INFINITY, high = -INFINITY, sum = 0;
    for (gint64 i = first - 1; i <= end; i++) {
        const QpSlice *slice = qp_stft_at(self->stft, i, channel);
        low = fmin(low, slice->is_tone ? slice->level_dbfs : -INFINITY);
        high = fmax(high, slice->level_dbfs);
        sum += i >= first && i < end ? slice->level_dbfs : 0;
    }
    return high - low < 2 * flat_db ? sum / (double)(end - first) : NAN;
}

/* The channel with the highest level, or -1. */
static int strongest(const QpLineup *lineup)
{
    int best = -1;
    for (unsigned c = 0; c < lineup->n_channels; c++)
        if (lineup->channels[c].leg != QP_LEG_NONE &&
            (best < 0 || lineup->channels[c].level_dbfs > lineup->channels[best].level_dbfs))
            best = (int)c;
    return best;
}

/* Whether a tone is the signal, and not its crosstalk or some hum beside it. */
static gboolean belongs(double level_dbfs, double hz, const QpLineupChannel *best)
{
    double below_db = best->level_dbfs - level_dbfs;
    return below_db < (qp_is_near_hz(hz, best->frequency_hz) ? QP_MISSING_DB : QP_MISSING_DB / 2);
}

static gboolean has_lately_carried(const QpSteadyTones *self, unsigned c, double seconds,
                                   const QpLineupChannel *best)
{
    gint64 end = self->stft->count, n_present = 0;
    for (gint64 i = MAX(0, end - SLICES(seconds)); i < end; i++) {
        const QpSlice *slice = qp_stft_at(self->stft, i, c);
        n_present += slice->is_tone && belongs(slice->level_dbfs, slice->hz, best);
    }
    return n_present > 2 * QP_MOST_MISSES;
}

/* Drops crosstalk. False if a channel has the tone but not the signal: it is too soon to say. */
static gboolean settle_channels(const QpSteadyTones *self, double seconds, QpLineup *lineup)
{
    QpLineupChannel best = lineup->channels[strongest(lineup)];
    for (unsigned c = 0; c < lineup->n_channels; c++) {
        QpLineupChannel *channel = &lineup->channels[c];
        if (channel->leg == QP_LEG_NONE && has_lately_carried(self, c, seconds, &best))
            return FALSE;
        if (!belongs(channel->level_dbfs, channel->frequency_hz, &best))
            *channel = QP_NO_LEG;
    }
    return best.frequency_hz > hum_hz || best.level_dbfs > hum_dbfs;
}

/* 997 to 1020 Hz, between the notes B5 and C6. */
static gboolean has_standard_pitch(const Track *track)
{
    return fabs(track->sum_hz / track->n - 1009) < 15;
}

static gboolean is_pure(const Track *track)
{
    return 2 * track->n_pure > track->n;
}

/* No ident holds one tone for 5.5 s, but an organ holds a note for longer. */
static double settling_s(const Track *track)
{
    return is_pure(track) || has_standard_pitch(track) ? 5.5 : 20;
}

/* A pure 1 kHz needs less, for it often takes turns with a voice that names the circuit. With more
 * channels, it would be taken from the middle of a surround ident. */
static double least_among_sounds_s(const Track *track, unsigned n_channels)
{
    return is_pure(track) && has_standard_pitch(track) && n_channels <= 2 ? 2.5 : settling_s(track);
}

gboolean qp_steady_tones_find_tone(const QpSteadyTones *self, QpLineup *lineup)
{
    qp_lineup_init(lineup, self->stft->n_channels);
    for (unsigned c = 0; c < lineup->n_channels; c++) {
        Step step;
        if (current_step(self, c, 0.7, &step))
            lineup->channels[c] = step.tone;
    }
    int best = strongest(lineup);
    if (best < 0)
        return FALSE;
    const Track *track = &self->tracks[best];
    gint64 now = self->stft->count;
    gint64 n_held = now - track->pitch_first;
    lineup->signal = QP_LINEUP_TONE;
    lineup->is_provisional = n_held < SLICES(settling_s(track));
    lineup->stands_out = n_held >= SLICES(least_among_sounds_s(track, lineup->n_channels));
    /* A brief tone that follows other notes is music. */
    return (lineup->stands_out || now - self->sound_first < n_held + SLICES(0.5) ||
            now - self->sound_end > SLICES(1.5)) &&
           settle_channels(self, 1, lineup);
}

static int compare_levels(const void *a, const void *b)
{
    double difference = ((const Step *)a)->tone.level_dbfs - ((const Step *)b)->tone.level_dbfs;
    return (difference > 0) - (difference < 0);
}

/* The levels that one tone has lately had, up to three. */
typedef struct {
    Step latest[3]; /* the step at each, from the lowest */
    unsigned n_levels;
    unsigned n_visits; /* how often the tone came to one of them */
    unsigned n_steps;  /* how many steps that took */
} Levels;

static Levels gather_levels(const Step *steps, unsigned n_steps, gint64 now)
{
    Levels levels = {0};
    unsigned last = G_MAXUINT;
    for (const Step *step = steps; step < steps + n_steps; now = step++->first) {
        if (now - step->end > SLICES(12) ||
            fabs(step->tone.frequency_hz / steps->tone.frequency_hz - 1) > same_pitch)
            break;
        unsigned i = 0;
        while (i < levels.n_levels &&
               fabs(levels.latest[i].tone.level_dbfs - step->tone.level_dbfs) > same_db)
            i++;
        if (i == 3)
            break;
        if (i == levels.n_levels)
            levels.latest[levels.n_levels++] = *step;
        levels.n_visits += i != last;
        levels.n_steps++;
        last = i;
    }
    qsort(levels.latest, levels.n_levels, sizeof(Step), compare_levels);
    return levels;
}

static QpLineupChannel with_steps(QpLineupChannel low, QpLineupChannel middle, QpLineupChannel high)
{
    middle.low_step_db = low.level_dbfs - middle.level_dbfs;
    middle.high_step_db = high.level_dbfs - middle.level_dbfs;
    middle.is_clipped |= low.is_clipped || high.is_clipped;
    return middle;
}

static gboolean has_been_above(const QpSteadyTones *self, unsigned c, gint64 first, double dbfs)
{
    gint64 end = self->stft->count, n_above = 0;
    for (gint64 i = MAX(first, end - QP_SLICES_KEPT); i < end; i++)
        n_above += qp_stft_at(self->stft, i, c)->level_dbfs > dbfs;
    return n_above > 2 * QP_MOST_MISSES;
}

/*
 * A limiter at the alignment level merges the two upper steps. What is left is known by its coming
 * round twice, with the right step below and nothing louder between. The last whole visit to the
 * upper level has the alignment signal at one end, and the permitted maximum at the other.
 */
static QpLineupChannel limited_levels_of(const QpSteadyTones *self, unsigned c, const Step *steps,
                                         const Levels *levels)
{
    const Step *end = steps + levels->n_steps, *last = steps;
    double between_dbfs =
        (levels->latest[0].tone.level_dbfs + levels->latest[1].tone.level_dbfs) / 2;
    if (levels->n_visits < 4)
        return QP_NO_LEG;
    while (last->tone.level_dbfs > between_dbfs)
        last++;
    while (last->tone.level_dbfs < between_dbfs)
        last++;
    const Step *first = last;
    while (first + 1 < end && first[1].tone.level_dbfs > between_dbfs)
        first++;
    gboolean rises = first->opening.level_dbfs < last->tone.level_dbfs;
    QpLineupChannel found = with_steps(levels->latest[0].tone, rises ? first->opening : last->tone,
                                       rises ? last->tone : first->opening);
    return fabs(found.low_step_db - QP_MEASUREMENT_STEP_DB) < right_db &&
                   !isnan(found.high_step_db) &&
                   !has_been_above(self, c, end[-1].first,
                                   found.level_dbfs + found.high_step_db + flat_db)
               ? found
               : QP_NO_LEG;
}

static QpLineupChannel three_levels_of(const QpSteadyTones *self, unsigned c)
{
    const Track *track = &self->tracks[c];
    Step steps[N_KEPT + 1];
    gboolean is_sounding = current_step(self, c, 0.4, &steps[0]);
    memcpy(steps + is_sounding, track->steps, track->n_steps * sizeof *steps);
    unsigned n_steps = track->n_steps + is_sounding;
    gint64 now = self->stft->count;
    if (n_steps < 3 || now - steps->end > SLICES(5) || steps->end - steps->first > SLICES(35))
        return QP_NO_LEG;
    Levels levels = gather_levels(steps, n_steps, now);
    if (levels.n_levels < 3)
        return limited_levels_of(self, c, steps, &levels);
    QpLineupChannel found =
        with_steps(levels.latest[0].tone, levels.latest[1].tone, levels.latest[2].tone);
    /* Steps that are both wrong may be a fader being moved, until they have come round again. */
    double low_off_db = fabs(found.low_step_db - QP_MEASUREMENT_STEP_DB);
    double high_off_db = fabs(found.high_step_db - QP_PERMITTED_MAX_STEP_DB);
    return fmax(low_off_db, high_off_db) < 9 &&
                   (fmin(low_off_db, high_off_db) < right_db || levels.n_visits > 3)
               ? found
               : QP_NO_LEG;
}

gboolean qp_steady_tones_find_three_level(const QpSteadyTones *self, QpLineup *lineup)
{
    qp_lineup_init(lineup, self->stft->n_channels);
    for (unsigned c = 0; c < lineup->n_channels; c++)
        lineup->channels[c] = three_levels_of(self, c);
    lineup->signal = QP_LINEUP_THREE_LEVEL;
    return strongest(lineup) >= 0 && settle_channels(self, 15, lineup);
}
