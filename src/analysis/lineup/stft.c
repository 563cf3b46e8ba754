/* The strongest tone on each channel, slice by slice. */
#include "analysis/lineup/stft.h"

#include "analysis/spectrum/power_spectrum.h"
#include "analysis/tone/reading.h"
#include "dsp/decibels.h"

/* A tone's margin over the next component. Chords and most instruments' notes have less. */
static const double clear_db = 14;
static const double pure_db = 32;
static const double disturbed_db = 2.5;
static const double image_hz = 200;

/* The half-width of a Hann window's main lobe, in bins, with its first side lobe. */
enum {
    LOBE = 3,
    LOWEST_BIN = 2,
    HUM_BINS = 10, /* 200 Hz; what lies below does not count against a tone that is far above */
};

QpStft *qp_stft_new(unsigned rate_hz, unsigned n_channels)
{
    size_t n_step = (size_t)round(QP_SLICE_S * rate_hz), n = 2 * n_step;
    QpStft *stft = g_new(QpStft, 1);
    *stft = (QpStft){n_channels,
                     0,
                     (double)n_step / rate_hz,
                     rate_hz,
                     .fft = qp_fft_new(n),
                     .window = qp_window_function_new(QP_WINDOW_HANN, n),
                     .held = qp_block_new_sized(n_channels, n),
                     .powers = g_new(double, n_step + 1),
                     .ring = g_new(QpSlice, QP_SLICES_KEPT * n_channels)};
    return stft;
}

void qp_stft_free(QpStft *stft)
{
    qp_fft_free(stft->fft);
    g_free(stft->window);
    qp_block_free(stft->held);
    g_free(stft->powers);
    g_free(stft->ring);
    g_free(stft);
}

/* 0 if there are no bins from `first` to before `end`. */
static double highest_power(const QpStft *stft, size_t first, size_t end)
{
    return first < end ? stft->powers[qp_peak_bin(stft->powers, first, end)] : 0;
}

static QpSlice strongest_tone(const QpStft *stft)
{
    const QpFft *fft = stft->fft;
    for (size_t k = 0; k < fft->n_bins; k++)
        stft->powers[k] = qp_bin_power(fft->bins[k]);
    size_t k = qp_peak_bin(stft->powers, LOWEST_BIN, fft->n_bins - 1);
    double power = stft->powers[k];
    if (power < 1e-20)
        return (QpSlice){.level_dbfs = -300};
    double rival =
        fmax(highest_power(stft, k > 4 * HUM_BINS ? HUM_BINS : 1, k > LOBE ? k - LOBE + 1 : 0),
             highest_power(stft, k + LOBE, fft->n_bins));
    /* Under a Hann window, three bins give a tone's offset from the middle one exactly. */
    double below = cabs(fft->bins[k - 1]), above = cabs(fft->bins[k + 1]);
    double offset = 2 * (above - below) / (below + 2 * sqrt(power) + above);
    gboolean is_peak = fabs(offset) < 0.6;
    offset = CLAMP(offset, -0.6, 0.6);
    double lobe = qp_hann_response(offset);
    double complex to_middle = cexp(I * M_PI * (double)k * (1 - 1 / (double)fft->n_samples));
    double complex phasor = 2 * fft->bins[k] * to_middle / (lobe * stft->window->sum);
    double level_dbfs = qp_db(cabs(phasor));
    double margin_db = qp_power_db(power / rival);
    return (QpSlice){(float complex)phasor,
                     (float)level_dbfs,
                     (float)(((double)k + offset) * stft->rate_hz / (double)fft->n_samples),
                     is_peak && margin_db > clear_db && level_dbfs > QP_FAINTEST_TONE_DBFS,
                     margin_db > pure_db,
                     FALSE};
}

static QpSlice examine(QpStft *stft, const double *samples)
{
    double dc = qp_window_function_transform(stft->window, samples, stft->fft);
    QpSlice slice = strongest_tone(stft);
    /* Near either end of the spectrum, a tone's own image makes its level too coarse for this. */
    gboolean is_exact = fmin(slice.hz, stft->rate_hz / 2.0 - slice.hz) > image_hz;
    slice.is_clipped = qp_tone_is_clipped(samples, stft->fft->n_samples,
                                          is_exact ? fabs(dc) + cabsf(slice.phasor) : 0);
    return slice;
}

size_t qp_stft_feed(QpStft *stft, const QpBlock *block, size_t first)
{
    size_t n = stft->fft->n_samples, n_taken = qp_block_append(stft->held, n, block, first);
    if (stft->held->n_frames < n)
        return n_taken;
    QpSlice *slices = stft->ring + stft->count++ % QP_SLICES_KEPT * stft->n_channels;
    for (unsigned c = 0; c < stft->n_channels; c++)
        slices[c] = examine(stft, stft->held->channel[c]);
    qp_block_keep_last(stft->held, n / 2);
    return n_taken;
}

typedef struct {
    const QpStft *stft;
    unsigned channel;
    QpSpan span;
    double hz, level_dbfs;
} Search;

static const QpSlice *whole_slice(const Search *search, gint64 index)
{
    QpSpan span = search->span;
    if (index < span.first || (span.chosen && !span.chosen[index - span.first]))
        return NULL;
    const QpSlice *slice = qp_stft_at(search->stft, index, search->channel);
    return slice->is_tone && qp_is_near_hz(slice->hz, search->hz) &&
                   fabs(slice->level_dbfs - search->level_dbfs) < disturbed_db
               ? slice
               : NULL;
}

/* The phase's advance from slice to slice is far finer than any one slice's frequency. */
static double refine_hz(const Search *search, double hz)
{
    double step_s = search->stft->step_s, sum = 0, n = 0;
    for (gint64 i = search->span.first; i < search->span.end; i++) {
        const QpSlice *slice = whole_slice(search, i), *before = whole_slice(search, i - 1);
        if (slice && before) {
            double cycles = cargf(slice->phasor * conjf(before->phasor)) / (2 * M_PI);
            sum += remainder(cycles - hz * step_s, 1);
            n++;
        }
    }
    return n > 0 ? hz + sum / n / step_s : hz;
}

/* Whether a channel has the tone of `hz`, and not just its crosstalk from a stronger one. */
static gboolean carries(const QpStft *stft, gint64 index, unsigned channel, double hz)
{
    const QpSlice *all = qp_stft_at(stft, index, 0);
    if (!all[channel].is_tone || !qp_is_near_hz(all[channel].hz, hz))
        return FALSE;
    for (const QpSlice *other = all; other < all + stft->n_channels; other++)
        if (other->level_dbfs >= all[channel].level_dbfs + QP_MISSING_DB && other->is_tone &&
            qp_is_near_hz(other->hz, hz))
            return FALSE;
    return TRUE;
}

/* NAN unless the other channel carries the same tone in a third of the slices. */
static double phase_against(const Search *search, unsigned other, double n_whole)
{
    double complex sum = 0;
    double n = 0, size = 0;
    for (gint64 i = search->span.first; i < search->span.end; i++) {
        const QpSlice *slice = whole_slice(search, i);
        const QpSlice *theirs = qp_stft_at(search->stft, i, other);
        if (slice && carries(search->stft, i, other, slice->hz)) {
            sum += slice->phasor * conjf(theirs->phasor);
            size += cabsf(slice->phasor * theirs->phasor);
            n++;
        }
    }
    /* Tones from two oscillators have no one phase between them, and their sum shrinks. */
    return 3 * n >= n_whole && cabs(sum) > 0.9 * size ? carg(sum) * 180 / M_PI : NAN;
}

static double measure_phase(const Search *search, double n_whole)
{
    for (unsigned other = 0; other < search->stft->n_channels; other++) {
        double degrees = other == search->channel ? NAN : phase_against(search, other, n_whole);
        if (!isnan(degrees))
            return other < search->channel ? degrees : 0;
    }
    return NAN;
}

QpLineupChannel qp_stft_measure(const QpStft *stft, unsigned channel, QpSpan span, double hz,
                                double level_dbfs)
{
    Search search = {stft, channel, span, hz, level_dbfs};
    double n = 0, sum_hz = 0, sum_dbfs = 0;
    gboolean is_clipped = FALSE;
    for (gint64 i = span.first; i < span.end; i++) {
        const QpSlice *slice = whole_slice(&search, i);
        if (slice) {
            sum_hz += slice->hz;
            sum_dbfs += slice->level_dbfs;
            is_clipped |= slice->is_clipped;
            n++;
        }
    }
    if (n == 0)
        return QP_NO_LEG;
    return (QpLineupChannel){
        0,   sum_dbfs / n, refine_hz(&search, sum_hz / n), measure_phase(&search, n), NAN,
        NAN, is_clipped};
}
