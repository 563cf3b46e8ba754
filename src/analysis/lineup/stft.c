/* The strongest tone on each channel, frame by frame. */
#include "analysis/lineup/stft.h"

#include <string.h>

#include "analysis/tone/reading.h"
#include "dsp/decibels.h"
#include "dsp/fft.h"
#include "dsp/window.h"

/* A tone's margin over the next component. Chords and most instruments' notes have less. */
static const double clear_db = 14;
static const double pure_db = 32;
static const double spoilt_db = 2.5;
static const double image_hz = 200;

/* The half-width of a Hann window's main lobe, in bins, with its first side lobe. */
enum {
    LOBE = 3,
    LOWEST_BIN = 2,
    HUM_BINS = 10, /* 200 Hz; what lies below does not count against a tone that is far above */
};

struct QpFrames {
    unsigned rate_hz, n_channels;
    size_t n_step, n_held;
    gint64 count;
    QpFft *fft;
    QpTaper *taper;
    double *held; /* two steps of each channel */
    QpFrame *ring;
};

QpFrames *qp_frames_new(unsigned rate_hz, unsigned n_channels)
{
    size_t n_step = (size_t)round(QP_FRAME_S * rate_hz), n = 2 * n_step;
    QpFrames *frames = g_new(QpFrames, 1);
    *frames = (QpFrames){rate_hz,
                         n_channels,
                         n_step,
                         .fft = qp_fft_new(n),
                         .taper = qp_taper_new(QP_TAPER_HANN, n),
                         .held = g_new(double, n *n_channels),
                         .ring = g_new(QpFrame, QP_FRAMES_KEPT * n_channels)};
    return frames;
}

void qp_frames_free(QpFrames *frames)
{
    qp_fft_free(frames->fft);
    g_free(frames->taper);
    g_free(frames->held);
    g_free(frames->ring);
    g_free(frames);
}

/* The highest bin from `first` to before `end`, if its power is over `*power`. */
static size_t highest_bin(const QpFft *fft, size_t first, size_t end, double *power)
{
    size_t highest = first;
    for (size_t k = first; k < end; k++) {
        double here = qp_bin_power(fft->bins[k]);
        if (here > *power) {
            *power = here;
            highest = k;
        }
    }
    return highest;
}

static QpFrame strongest_tone(const QpFrames *frames)
{
    const QpFft *fft = frames->fft;
    double power = 0, rival = 0;
    size_t k = highest_bin(fft, LOWEST_BIN, fft->n_bins - 1, &power);
    if (power < 1e-20)
        return (QpFrame){.level_dbfs = -300};
    highest_bin(fft, k > 4 * HUM_BINS ? HUM_BINS : 1, k > LOBE ? k - LOBE + 1 : 0, &rival);
    highest_bin(fft, k + LOBE, fft->n_bins, &rival);
    /* Under a Hann window, three bins give a tone's offset from the middle one exactly. */
    double below = cabs(fft->bins[k - 1]), above = cabs(fft->bins[k + 1]);
    double offset = 2 * (above - below) / (below + 2 * sqrt(power) + above);
    gboolean is_peak = fabs(offset) < 0.6;
    offset = CLAMP(offset, -0.6, 0.6);
    double lobe = (offset != 0 ? sin(M_PI * offset) / (M_PI * offset) : 1) / (1 - offset * offset);
    double complex to_middle = cexp(I * M_PI * (double)k * (1 - 1 / (double)fft->n_samples));
    double complex phasor = 2 * fft->bins[k] * to_middle / (lobe * frames->taper->sum);
    double level_dbfs = qp_db(cabs(phasor));
    double margin_db = qp_power_db(power / rival);
    return (QpFrame){(float complex)phasor,
                     (float)level_dbfs,
                     (float)(((double)k + offset) * frames->rate_hz / (double)fft->n_samples),
                     is_peak && margin_db > clear_db && level_dbfs > QP_FAINTEST_TONE_DBFS,
                     margin_db > pure_db,
                     FALSE};
}

static QpFrame examine(QpFrames *frames, const double *samples)
{
    double dc = qp_taper_transform(frames->taper, samples, frames->fft);
    QpFrame frame = strongest_tone(frames);
    /* Near either end of the spectrum, a tone's own image makes its level too coarse for this. */
    gboolean is_exact = fmin(frame.hz, frames->rate_hz / 2.0 - frame.hz) > image_hz;
    frame.is_clipped = qp_tone_is_clipped(samples, frames->fft->n_samples,
                                          is_exact ? fabs(dc) + cabsf(frame.phasor) : 0);
    return frame;
}

size_t qp_frames_feed(QpFrames *frames, const QpBlock *block, size_t first)
{
    size_t n = frames->fft->n_samples, n_taken = MIN(n - frames->n_held, block->n_frames - first);
    for (unsigned c = 0; c < frames->n_channels; c++)
        memcpy(frames->held + c * n + frames->n_held, block->channel[c] + first,
               n_taken * sizeof(double));
    frames->n_held += n_taken;
    if (frames->n_held < n)
        return n_taken;
    for (unsigned c = 0; c < frames->n_channels; c++) {
        double *samples = frames->held + c * n;
        frames->ring[frames->count % QP_FRAMES_KEPT * frames->n_channels + c] =
            examine(frames, samples);
        memcpy(samples, samples + frames->n_step, frames->n_step * sizeof(double));
    }
    frames->n_held = frames->n_step;
    frames->count++;
    return n_taken;
}

gint64 qp_frames_count(const QpFrames *frames)
{
    return frames->count;
}

unsigned qp_frames_n_channels(const QpFrames *frames)
{
    return frames->n_channels;
}

double qp_frames_step_s(const QpFrames *frames)
{
    return (double)frames->n_step / frames->rate_hz;
}

const QpFrame *qp_frames_at(const QpFrames *frames, gint64 index, unsigned channel)
{
    return &frames->ring[index % QP_FRAMES_KEPT * frames->n_channels + channel];
}

typedef struct {
    const QpFrames *frames;
    unsigned channel;
    QpSpan span;
    double hz, level_dbfs;
} Search;

static const QpFrame *whole_frame(const Search *search, gint64 index)
{
    QpSpan span = search->span;
    if (index < span.first || (span.chosen && !span.chosen[index - span.first]))
        return NULL;
    const QpFrame *frame = qp_frames_at(search->frames, index, search->channel);
    return frame->is_tone && qp_is_near_hz(frame->hz, search->hz) &&
                   fabs(frame->level_dbfs - search->level_dbfs) < spoilt_db
               ? frame
               : NULL;
}

/* The phase's advance from frame to frame is far finer than any one frame's frequency. */
static double refine_hz(const Search *search, double hz)
{
    double step_s = qp_frames_step_s(search->frames), sum = 0, n = 0;
    for (gint64 i = search->span.first; i < search->span.end; i++) {
        const QpFrame *frame = whole_frame(search, i), *before = whole_frame(search, i - 1);
        if (frame && before) {
            double cycles = cargf(frame->phasor * conjf(before->phasor)) / (2 * M_PI);
            sum += remainder(cycles - hz * step_s, 1);
            n++;
        }
    }
    return n > 0 ? hz + sum / n / step_s : hz;
}

/* Whether a channel has the tone of `hz`, and not just its crosstalk from a stronger one. */
static gboolean carries(const QpFrames *frames, gint64 index, unsigned channel, double hz)
{
    const QpFrame *all = qp_frames_at(frames, index, 0);
    if (!all[channel].is_tone || !qp_is_near_hz(all[channel].hz, hz))
        return FALSE;
    for (const QpFrame *other = all; other < all + frames->n_channels; other++)
        if (other->level_dbfs >= all[channel].level_dbfs + QP_MISSING_DB && other->is_tone &&
            qp_is_near_hz(other->hz, hz))
            return FALSE;
    return TRUE;
}

/* NAN unless the other channel carries the same tone in a third of the frames. */
static double phase_against(const Search *search, unsigned other, double n_whole)
{
    double complex sum = 0;
    double n = 0, size = 0;
    for (gint64 i = search->span.first; i < search->span.end; i++) {
        const QpFrame *frame = whole_frame(search, i);
        const QpFrame *theirs = qp_frames_at(search->frames, i, other);
        if (frame && carries(search->frames, i, other, frame->hz)) {
            sum += frame->phasor * conjf(theirs->phasor);
            size += cabsf(frame->phasor * theirs->phasor);
            n++;
        }
    }
    /* Tones from two oscillators have no one phase between them, and their sum shrinks. */
    return 3 * n >= n_whole && cabs(sum) > 0.9 * size ? carg(sum) * 180 / M_PI : NAN;
}

static double measure_phase(const Search *search, double n_whole)
{
    for (unsigned other = 0; other < search->frames->n_channels; other++) {
        double degrees = other == search->channel ? NAN : phase_against(search, other, n_whole);
        if (!isnan(degrees))
            return other < search->channel ? degrees : 0;
    }
    return NAN;
}

QpLineupChannel qp_frames_measure(const QpFrames *frames, unsigned channel, QpSpan span, double hz,
                                  double level_dbfs)
{
    Search search = {frames, channel, span, hz, level_dbfs};
    double n = 0, sum_hz = 0, sum_dbfs = 0;
    gboolean is_clipped = FALSE;
    for (gint64 i = span.first; i < span.end; i++) {
        const QpFrame *frame = whole_frame(&search, i);
        if (frame) {
            sum_hz += frame->hz;
            sum_dbfs += frame->level_dbfs;
            is_clipped |= frame->is_clipped;
            n++;
        }
    }
    if (n == 0)
        return QP_NO_LEG;
    return (QpLineupChannel){
        0,   sum_dbfs / n, refine_hz(&search, sum_hz / n), measure_phase(&search, n), NAN,
        NAN, is_clipped};
}
