/* Finds breaks in a tone that come too often to leave a part that can be read. */
#include "analysis/dropout/repeated.h"

#include <math.h>

#include "dsp/statistics.h"

enum {
    N_BLOCK = 16,
    N_BEFORE = 3, /* the samples from which one is predicted */
    LEAST_BREAKS = 3,
};

static const double least_breaks_per_s = 5;
/* The highest of a million blocks of Gaussian noise is under four times their lower quartile. */
static const double break_ratio = 8;
/* Of the tone's slope: what is too small to matter. */
static const double rounding = 1e-6;
/* The corner of a clipped crest surprises half as much when it falls between two samples. */
static const double echo_share = 0.25;
/* A longer lag would be nearer still, but also likelier to be the time between two breaks. */
static const double same_phase_cycles = 0.005;

typedef struct {
    const double *samples;
    size_t n_frames;
    double factor;  /* 1 + 2 cos(w) */
    size_t n_lag;   /* after this long, the samples meet the tone at the same phases again */
    size_t n_slack; /* but for this much noise and wander */
} Tone;

/* The slope d of a sine obeys d[n] + d[n-2] = 2 cos(w) d[n-1]. This is by how much it does not. */
static double surprise_at(const Tone *tone, size_t i)
{
    const double *x = tone->samples;
    return fabs(x[i] - x[i - 3] - tone->factor * (x[i - 1] - x[i - 2]));
}

static size_t most_surprising(const Tone *tone, size_t first, size_t end)
{
    size_t place = first;
    double most = 0;
    for (size_t i = first; i < end; i++) {
        double surprise = surprise_at(tone, i);
        place = surprise > most ? i : place;
        most = MAX(most, surprise);
    }
    return place;
}

/* The fewest frames, from a block up, that hold a whole number of cycles. */
static size_t find_lag(double period)
{
    unsigned n_cycles = (unsigned)ceil(N_BLOCK / period);
    while (fabs(remainder(n_cycles * period, 1)) > same_phase_cycles * period)
        n_cycles++;
    return (size_t)round(n_cycles * period);
}

/* The step of the shortest word, of 8 bits or more, that holds every sample. */
static double word_step(const double *samples, size_t n_frames)
{
    guint32 bits = 1U << 24;
    for (size_t i = 0; i < n_frames; i++)
        bits |= (guint32)(gint64)(samples[i] * 0x1p31);
    return (bits & -bits) * 0x1p-31;
}

static gboolean has_echo(const Tone *tone, size_t place, int n_lags)
{
    gssize first = (gssize)place + n_lags * (gssize)tone->n_lag - (gssize)tone->n_slack;
    gssize end = first + 2 * (gssize)tone->n_slack + 1;
    return first >= N_BEFORE && end <= (gssize)tone->n_frames &&
           surprise_at(tone, most_surprising(tone, (size_t)first, (size_t)end)) >
               echo_share * surprise_at(tone, place);
}

/* One side is enough, since clipping comes and goes as the samples drift across a high tone. */
static gboolean is_distortion(const Tone *tone, size_t place)
{
    return (has_echo(tone, place, -1) && has_echo(tone, place, -2)) ||
           (has_echo(tone, place, 1) && has_echo(tone, place, 2));
}

gboolean qp_tone_has_repeated_dropouts(const double *samples, size_t n_frames, double hz,
                                       double rate_hz, double least_share)
{
    double period = rate_hz / hz, most_slope = 0, crest = 0;
    Tone tone = {samples, n_frames, 1 + 2 * cos(2 * M_PI / period), find_lag(period),
                 N_BEFORE + (size_t)(period / 100)};
    if (n_frames < 4 * (tone.n_lag + tone.n_slack) + N_BEFORE)
        return FALSE;
    size_t n_blocks = (n_frames - N_BEFORE) / N_BLOCK;
    g_autofree size_t *places = g_new(size_t, n_blocks);
    g_autofree double *surprises = g_new(double, n_blocks);
    for (size_t b = 0, first = N_BEFORE; b < n_blocks; b++, first += N_BLOCK) {
        places[b] = most_surprising(&tone, first, first + N_BLOCK);
        surprises[b] = surprise_at(&tone, places[b]);
        most_slope = MAX(most_slope, fabs(samples[first] - samples[first - 1]));
    }
    for (size_t i = 0; least_share > 0 && i < n_frames; i++)
        crest = MAX(crest, fabs(samples[i]));
    double limit = break_ratio * qp_quantile(surprises, n_blocks, 0.25) + rounding * most_slope;
    /* Without dither, a tone near a simple fraction of the rate is rounded in rare jumps. */
    limit += (1 + fabs(tone.factor)) * word_step(samples, n_frames);
    limit = fmax(limit, least_share * crest);
    size_t n_breaks = 0;
    for (size_t b = 0; b < n_blocks; b++)
        if (surprises[b] > limit && !is_distortion(&tone, places[b])) {
            n_breaks++;
            b++; /* a break may straddle two blocks */
        }
    return (double)n_breaks >= fmax(LEAST_BREAKS, least_breaks_per_s * (double)n_frames / rate_hz);
}
