/* Reads a stream in stretches that overlap by half, and keeps each channel's best. */
#include "analysis/tone/analyser.h"

#include <math.h>
#include <string.h>

#include "analysis/tone/periodogram.h"
#include "analysis/tone/steady.h"
#include "dsp/decibels.h"
#include "dsp/error.h"

static const double longest_s = 10, shortest_s = 3;
static const double same_db = 0.5;          /* two stretches within this are of one level */
static const size_t most_samples = 1 << 24; /* of all channels together, where that leaves 3 s */

struct QpToneAnalyser {
    unsigned rate_hz, n_channels;
    QpToneSettings settings;
    size_t n_room, n_held, n_unread;
    double *held;
    QpToneReading *latest, *best;
    unsigned *warnings; /* that other stretches of the same tone gave */
};

QpToneAnalyser *qp_tone_analyser_new(unsigned rate_hz, unsigned n_channels,
                                     const QpToneSettings *settings)
{
    QpToneAnalyser *self = g_new(QpToneAnalyser, 1);
    size_t n_room = CLAMP(most_samples / n_channels, (size_t)(shortest_s * rate_hz),
                          (size_t)(longest_s * rate_hz));
    *self = (QpToneAnalyser){rate_hz,
                             n_channels,
                             *settings,
                             n_room,
                             .held = g_new(double, n_room *n_channels),
                             .latest = g_new(QpToneReading, n_channels),
                             .best = g_new(QpToneReading, n_channels),
                             .warnings = g_new0(unsigned, n_channels)};
    for (unsigned c = 0; c < n_channels; c++)
        qp_tone_reading_init(&self->best[c]);
    return self;
}

void qp_tone_analyser_free(QpToneAnalyser *self)
{
    g_free(self->held);
    g_free(self->latest);
    g_free(self->best);
    g_free(self->warnings);
    g_free(self);
}

static double *channel(const QpToneAnalyser *self, unsigned c)
{
    return self->held + c * self->n_room;
}

/* A tone beats none, a much louder one beats hum in the pauses, and then the longer wins. */
static void keep_better(QpToneAnalyser *self, unsigned c)
{
    QpToneReading *best = &self->best[c], *latest = &self->latest[c];
    double louder_db = latest->level_dbfs - best->level_dbfs;
    gboolean wins = latest->n_frames > best->n_frames;
    if (!latest->kind != !best->kind)
        wins = latest->kind != QP_TONE_NONE;
    else if (fabs(louder_db) > 20)
        wins = louder_db > 0;
    if (fabs(louder_db) <= 20) {
        self->warnings[c] |=
            (latest->warnings | best->warnings) & (QP_WARNING_DROPOUT | QP_WARNING_UNSETTLED);
        if (fabs(louder_db) > same_db || fabs(latest->frequency_hz / best->frequency_hz - 1) > 0.01)
            self->warnings[c] |= QP_WARNING_UNSETTLED;
    } else if (wins) {
        self->warnings[c] = 0;
    }
    if (wins || (!best->n_frames && latest->warnings))
        *best = *latest;
}

static gboolean is_whole(const QpToneAnalyser *self, size_t n_frames, size_t n_whole)
{
    return n_frames + self->rate_hz / 20 >= n_whole;
}

/* Once a tone has filled a stretch, more of the same needs no transforms: it cannot be longer. */
static gboolean goes_on(const QpToneAnalyser *self, unsigned c)
{
    const QpToneReading *best = &self->best[c];
    const double *samples = channel(self, c);
    size_t n = self->n_held;
    if (best->kind == QP_TONE_NONE || !is_whole(self, best->n_frames, self->n_room))
        return FALSE;
    double complex tone =
        qp_tone_phasor(samples, MIN(n, self->rate_hz / 2), best->frequency_hz, self->rate_hz);
    return fabs(qp_db(cabs(tone)) - best->level_dbfs) < same_db &&
           is_whole(self, qp_steady_find(samples, n, self->rate_hz).n_frames, n) &&
           qp_steady_in_phase(samples, n, best->frequency_hz, self->rate_hz).n_frames == n;
}

static void read_held(QpToneAnalyser *self)
{
    int first = -1;
    for (unsigned c = 0; c < self->n_channels && self->n_unread > 0; c++) {
        QpToneReading *reading = &self->latest[c];
        gboolean is_more = goes_on(self, c);
        if (is_more)
            *reading = self->best[c];
        else
            qp_tone_read(reading, channel(self, c), self->n_held, self->rate_hz, &self->settings);
        first = first < 0 && reading->kind != QP_TONE_NONE ? (int)c : first;
        if (first >= 0 && !is_more)
            qp_tone_compare(reading, channel(self, c), &self->latest[first], channel(self, first),
                            self->rate_hz);
        keep_better(self, c);
    }
    self->n_unread = 0;
}

static void make_room(QpToneAnalyser *self)
{
    read_held(self);
    self->n_held = self->n_room / 2;
    for (unsigned c = 0; c < self->n_channels; c++)
        memmove(channel(self, c), channel(self, c) + self->n_room - self->n_held,
                self->n_held * sizeof(double));
}

void qp_tone_analyser_feed(QpToneAnalyser *self, const QpBlock *block)
{
    for (size_t n_done = 0; n_done < block->n_frames;) {
        if (self->n_held == self->n_room)
            make_room(self);
        size_t n = MIN(block->n_frames - n_done, self->n_room - self->n_held);
        for (unsigned c = 0; c < self->n_channels; c++)
            memcpy(channel(self, c) + self->n_held, block->channel[c] + n_done, n * sizeof(double));
        self->n_held += n;
        self->n_unread += n;
        n_done += n;
    }
}

void qp_tone_analyser_cut(QpToneAnalyser *self)
{
    read_held(self);
    self->n_held = 0;
}

QpToneReading *qp_tone_analyser_finish(QpToneAnalyser *self, unsigned source_warnings)
{
    read_held(self);
    for (unsigned c = 0; c < self->n_channels; c++)
        self->best[c].warnings |= self->warnings[c] | source_warnings;
    return self->best;
}
