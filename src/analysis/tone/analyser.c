/* Reads a stream in stretches that overlap by half, and keeps each channel's best. */
#include "analysis/tone/analyser.h"

#include <math.h>

#include "analysis/tone/interruptions.h"
#include "analysis/tone/steady_part.h"
#include "analysis/tone/track.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"

static const double longest_s = 10, shortest_s = 3;
static const double same_db = 0.5; /* two stretches within this are of one level */
static const double same_hz = 0.05, least_phase_s = 0.1;
static const size_t most_samples = 1 << 24; /* of all channels together, where that leaves 3 s */

/* A phase, and the two tones that it was measured between. All zeros is none yet. */
typedef struct {
    unsigned reference;
    double hz, level_dbfs, reference_dbfs;
    double degrees;
    size_t n_frames; /* over which it was measured */
} Phase;

struct QpToneAnalyser {
    unsigned rate_hz, n_channels;
    QpToneSettings settings;
    size_t n_room;
    QpBlock *held;
    gboolean has_unread;
    QpToneReading *latest, *best;
    unsigned warnings[QP_MAX_CHANNELS];   /* that other stretches of the same tone gave */
    QpNoiseBounds noise[QP_MAX_CHANNELS]; /* for as long as there has been no tone */
    Phase phases[QP_MAX_CHANNELS];
};

QpToneAnalyser *qp_tone_analyser_new(unsigned rate_hz, unsigned n_channels,
                                     const QpToneSettings *settings)
{
    QpToneAnalyser *analyser = g_new(QpToneAnalyser, 1);
    size_t n_room = CLAMP(most_samples / n_channels, (size_t)(shortest_s * rate_hz),
                          (size_t)(longest_s * rate_hz));
    *analyser = (QpToneAnalyser){rate_hz,
                                 n_channels,
                                 *settings,
                                 n_room,
                                 .held = qp_block_new_sized(n_channels, n_room),
                                 .latest = g_new(QpToneReading, n_channels),
                                 .best = g_new(QpToneReading, n_channels)};
    for (unsigned c = 0; c < n_channels; c++) {
        qp_tone_reading_init(&analyser->best[c]);
        analyser->noise[c] = QP_NO_NOISE_BOUNDS;
    }
    return analyser;
}

void qp_tone_analyser_free(QpToneAnalyser *analyser)
{
    qp_block_free(analyser->held);
    g_free(analyser->latest);
    g_free(analyser->best);
    g_free(analyser);
}

static size_t n_steady(const QpToneReading *reading)
{
    gboolean is_steady =
        reading->kind != QP_TONE_NONE ||
        (isfinite(reading->wideband_dbfs) && !(reading->warnings & QP_WARNING_UNSETTLED));
    return is_steady ? reading->n_frames : 0;
}

/* A tone beats none, a much louder one beats hum in the pauses, and then the longer wins. Of
 * stretches with nothing steady, the loudest does. */
static void keep_better(QpToneAnalyser *analyser, unsigned c)
{
    QpToneReading *best = &analyser->best[c], *latest = &analyser->latest[c];
    double louder_db = latest->level_dbfs - best->level_dbfs;
    gboolean wins = n_steady(latest) > n_steady(best) ||
                    (!n_steady(best) && !(latest->wideband_dbfs <= best->wideband_dbfs) &&
                     latest->n_frames > 0);
    if (!latest->kind != !best->kind)
        wins = latest->kind != QP_TONE_NONE;
    else if (fabs(louder_db) > 20)
        wins = louder_db > 0;
    if (fabs(louder_db) <= 20) {
        analyser->warnings[c] |=
            (latest->warnings | best->warnings) & (QP_WARNING_DROPOUT | QP_WARNING_UNSETTLED);
        if (fabs(louder_db) > same_db || fabs(latest->frequency_hz / best->frequency_hz - 1) > 0.01)
            analyser->warnings[c] |= QP_WARNING_UNSETTLED;
    } else if (wins) {
        analyser->warnings[c] = 0;
    }
    if (wins || (!best->n_frames && latest->warnings))
        *best = *latest;
}

static gboolean is_whole(const QpToneAnalyser *analyser, size_t n_frames, size_t n_whole)
{
    return n_frames + analyser->rate_hz / 20 >= n_whole;
}

/* Once a tone has filled a stretch, more of the same needs no transforms: it cannot be longer. */
static gboolean goes_on(const QpToneAnalyser *analyser, unsigned c)
{
    const QpToneReading *best = &analyser->best[c];
    const double *samples = analyser->held->channel[c];
    size_t n = analyser->held->n_frames;
    if (isnan(best->frequency_hz) || !is_whole(analyser, best->n_frames, analyser->n_room))
        return FALSE;
    double complex tone = qp_tone_phasor(samples, MIN(n, analyser->rate_hz / 2), best->frequency_hz,
                                         analyser->rate_hz);
    QpToneCapture capture = {samples, n, best->frequency_hz, analyser->rate_hz};
    return fabs(qp_db(cabs(tone)) - best->level_dbfs) < same_db &&
           is_whole(analyser, qp_steady_find(samples, n, analyser->rate_hz).clean.n_frames, n) &&
           qp_part_by_phase(capture).n_frames == n;
}

static void read_channel(QpToneAnalyser *analyser, unsigned c)
{
    QpToneReading *reading = &analyser->latest[c];
    const double *samples = analyser->held->channel[c];
    size_t n = analyser->held->n_frames;
    if (goes_on(analyser, c)) {
        *reading = analyser->best[c];
        analyser->warnings[c] |= qp_tone_judge_repeated_interruptions(
            (QpToneCapture){samples, n, reading->frequency_hz, analyser->rate_hz});
        return;
    }
    qp_tone_read(reading, samples, n, analyser->rate_hz, &analyser->settings);
    qp_tone_read_unsteady(reading, samples, n, analyser->rate_hz, &analyser->settings);
    keep_better(analyser, c);
    if (analyser->best[c].kind == QP_TONE_NONE)
        qp_steady_bound_noise(&analyser->noise[c], samples, n, analyser->rate_hz);
}

static gboolean has_pitch(const QpToneReading *reading, double hz)
{
    return fabs(reading->frequency_hz - hz) < same_hz + 2 * reading->wander * hz;
}

static gboolean has_tone(const QpToneReading *reading, double hz, double level_dbfs)
{
    return has_pitch(reading, hz) && fabs(reading->level_dbfs - level_dbfs) < same_db;
}

/* The first channel that has a tone. A faint one is hum or a spur if there are stronger tones, and
 * none of them is at its frequency. */
static unsigned find_reference(const QpToneReading *readings, unsigned n_channels)
{
    for (unsigned c = 0; c < n_channels; c++)
        for (unsigned other = c; other < n_channels; other++)
            if (readings[other].level_dbfs >= QP_FAINT_TONE_DBFS &&
                has_pitch(&readings[other], readings[c].frequency_hz))
                return c;
    unsigned first = 0;
    while (first + 1 < n_channels && isnan(readings[first].frequency_hz))
        first++;
    return first;
}

static gboolean is_between(const Phase *phase, const QpToneReading *readings, unsigned channel,
                           unsigned reference)
{
    return phase->reference == reference &&
           has_tone(&readings[channel], phase->hz, phase->level_dbfs) &&
           has_tone(&readings[reference], phase->hz, phase->reference_dbfs);
}

/* The held audio gives a phase only where both channels carry their best tones at once. */
static void renew_phases(QpToneAnalyser *analyser)
{
    const QpToneReading *best = analyser->best, *latest = analyser->latest;
    const QpBlock *held = analyser->held;
    Phase *phases = analyser->phases;
    double rate_hz = analyser->rate_hz;
    unsigned r = find_reference(best, held->n_channels);
    for (unsigned c = 0; c < held->n_channels; c++) {
        Phase phase = {r, best[r].frequency_hz, best[c].level_dbfs, best[r].level_dbfs, 0, 0};
        size_t first = MAX(latest[c].first, latest[r].first);
        size_t end =
            MIN(latest[c].first + latest[c].n_frames, latest[r].first + latest[r].n_frames);
        end = MIN(end, held->n_frames);
        if (!is_between(&phase, latest, c, r) ||
            (double)end < (double)first + least_phase_s * rate_hz)
            continue;
        phase.n_frames = end - first;
        if (is_between(&phases[c], best, c, r) && phases[c].n_frames >= phase.n_frames)
            continue;
        QpToneCapture reference = {held->channel[r] + first, end - first, phase.hz, rate_hz};
        if (c != r)
            phase.degrees =
                180 / M_PI * qp_tone_lead(reference, held->channel[c] + first, latest[r].wander);
        phases[c] = phase;
    }
}

/* Sets the gain and the phase of each reading that has the reference channel's tone. */
static void compare(QpToneReading *readings, const Phase *phases, unsigned n_channels)
{
    unsigned r = find_reference(readings, n_channels);
    for (unsigned c = 0; c < n_channels; c++) {
        if (!has_pitch(&readings[c], readings[r].frequency_hz))
            continue;
        readings[c].gain_db = readings[c].level_dbfs - readings[r].level_dbfs;
        readings[c].phase_degrees =
            is_between(&phases[c], readings, c, r) ? phases[c].degrees : NAN;
    }
}

static void read_held(QpToneAnalyser *analyser)
{
    if (!analyser->has_unread)
        return;
    for (unsigned c = 0; c < analyser->n_channels; c++)
        read_channel(analyser, c);
    renew_phases(analyser);
    analyser->has_unread = FALSE;
}

void qp_tone_analyser_feed(QpToneAnalyser *analyser, const QpBlock *block)
{
    for (size_t n_done = 0; n_done < block->n_frames;) {
        if (analyser->held->n_frames == analyser->n_room) {
            read_held(analyser);
            qp_block_keep_last(analyser->held, analyser->n_room / 2);
        }
        n_done += qp_block_append(analyser->held, analyser->n_room, block, n_done);
        analyser->has_unread = TRUE;
    }
}

void qp_tone_analyser_mark_discontinuity(QpToneAnalyser *analyser)
{
    read_held(analyser);
    analyser->held->n_frames = 0;
}

QpToneReading *qp_tone_analyser_finish(QpToneAnalyser *analyser, unsigned source_warnings)
{
    read_held(analyser);
    for (unsigned c = 0; c < analyser->n_channels; c++) {
        QpToneReading *best = &analyser->best[c];
        best->warnings |= analyser->warnings[c] | source_warnings;
        if (best->kind == QP_TONE_NONE &&
            analyser->noise[c].loud_dbfs > analyser->noise[c].quiet_dbfs)
            best->warnings |= QP_WARNING_UNSETTLED;
    }
    compare(analyser->best, analyser->phases, analyser->n_channels);
    return analyser->best;
}
