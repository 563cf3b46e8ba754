/* Reads a stream in stretches that overlap by half, and keeps each channel's best. */
#include "analysis/tone/analyser.h"

#include <math.h>
#include <string.h>

#include "analysis/dropout/repeated.h"
#include "analysis/tone/comparison.h"
#include "analysis/tone/steady_part.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/sine_fit.h"

static const double longest_s = 10, shortest_s = 3;
static const double same_db = 0.5;          /* two stretches within this are of one level */
static const size_t most_samples = 1 << 24; /* of all channels together, where that leaves 3 s */

struct QpToneAnalyser {
    unsigned rate_hz, n_channels;
    QpToneSettings settings;
    size_t n_room, n_held, n_unread;
    double *held;
    QpToneReading *latest, *best;
    unsigned *warnings;                   /* that other stretches of the same tone gave */
    QpNoiseBounds noise[QP_MAX_CHANNELS]; /* for as long as there has been no tone */
    QpTonePhase phases[QP_MAX_CHANNELS];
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
                                 .held = g_new(double, n_room *n_channels),
                                 .latest = g_new(QpToneReading, n_channels),
                                 .best = g_new(QpToneReading, n_channels),
                                 .warnings = g_new0(unsigned, n_channels)};
    for (unsigned c = 0; c < n_channels; c++) {
        qp_tone_reading_init(&analyser->best[c]);
        analyser->noise[c] = QP_NO_NOISE_BOUNDS;
    }
    return analyser;
}

void qp_tone_analyser_free(QpToneAnalyser *analyser)
{
    g_free(analyser->held);
    g_free(analyser->latest);
    g_free(analyser->best);
    g_free(analyser->warnings);
    g_free(analyser);
}

static double *channel(const QpToneAnalyser *analyser, unsigned c)
{
    return analyser->held + c * analyser->n_room;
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
    const double *samples = channel(analyser, c);
    size_t n = analyser->n_held;
    if (best->kind == QP_TONE_NONE || !is_whole(analyser, best->n_frames, analyser->n_room))
        return FALSE;
    double complex tone = qp_tone_phasor(samples, MIN(n, analyser->rate_hz / 2), best->frequency_hz,
                                         analyser->rate_hz);
    return fabs(qp_db(cabs(tone)) - best->level_dbfs) < same_db &&
           is_whole(analyser, qp_steady_find(samples, n, analyser->rate_hz).n_frames, n) &&
           qp_part_by_phase(samples, n, best->frequency_hz, analyser->rate_hz).n_frames == n;
}

static void read_channel(QpToneAnalyser *analyser, unsigned c)
{
    QpToneReading *reading = &analyser->latest[c];
    const double *samples = channel(analyser, c);
    size_t n = analyser->n_held;
    if (goes_on(analyser, c)) {
        *reading = analyser->best[c];
        if (qp_tone_has_repeated_dropouts(samples, n, reading->frequency_hz, analyser->rate_hz, 0))
            analyser->warnings[c] |= QP_WARNING_DROPOUT;
        return;
    }
    qp_tone_read(reading, samples, n, analyser->rate_hz, &analyser->settings);
    qp_tone_read_unsteady(reading, samples, n, analyser->rate_hz, &analyser->settings);
    keep_better(analyser, c);
    if (analyser->best[c].kind == QP_TONE_NONE)
        qp_steady_bound_noise(&analyser->noise[c], samples, n, analyser->rate_hz);
}

static void read_held(QpToneAnalyser *analyser)
{
    if (analyser->n_unread == 0)
        return;
    QpBlock held = {.n_channels = analyser->n_channels, .n_frames = analyser->n_held};
    for (unsigned c = 0; c < analyser->n_channels; c++) {
        read_channel(analyser, c);
        held.channel[c] = channel(analyser, c);
    }
    qp_tone_phases_renew(analyser->phases, analyser->best, analyser->latest, &held,
                         analyser->rate_hz);
    analyser->n_unread = 0;
}

static void make_room(QpToneAnalyser *analyser)
{
    read_held(analyser);
    analyser->n_held = analyser->n_room / 2;
    for (unsigned c = 0; c < analyser->n_channels; c++)
        memmove(channel(analyser, c), channel(analyser, c) + analyser->n_room - analyser->n_held,
                analyser->n_held * sizeof(double));
}

void qp_tone_analyser_feed(QpToneAnalyser *analyser, const QpBlock *block)
{
    for (size_t n_done = 0; n_done < block->n_frames;) {
        if (analyser->n_held == analyser->n_room)
            make_room(analyser);
        size_t n = MIN(block->n_frames - n_done, analyser->n_room - analyser->n_held);
        for (unsigned c = 0; c < analyser->n_channels; c++)
            memcpy(channel(analyser, c) + analyser->n_held, block->channel[c] + n_done,
                   n * sizeof(double));
        analyser->n_held += n;
        analyser->n_unread += n;
        n_done += n;
    }
}

void qp_tone_analyser_mark_discontinuity(QpToneAnalyser *analyser)
{
    read_held(analyser);
    analyser->n_held = 0;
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
    qp_tone_compare(analyser->best, analyser->phases, analyser->n_channels);
    return analyser->best;
}
