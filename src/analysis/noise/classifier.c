/* Tells what a channel carries, from the spectrum of each quarter of a second. */
#include "analysis/noise/classifier.h"

#include "analysis/spectrum/power_spectrum.h"
#include "dsp/decibels.h"
#include "dsp/statistics.h"
#include "dsp/window.h"

enum {
    N_LEVELS = 16,
    FEWEST_LEVELS = 4,
    TONE_HALF_WIDTH_BINS = 3,
};

/* Mains and its second harmonic lie below this, as does rumble. They belong to the noise. */
static const double lowest_hz = 140;

static const double tone_share = 0.7;

/* Between the lowest and the highest tenth of the levels. Steady noise spreads by about 1 dB. */
static const double unsteady_db = 6;

struct QpClassifier {
    double rate_hz;
    QpFft *fft;
    size_t n_filled;
    double levels_db[N_LEVELS];
    size_t n_levels;
    QpContents contents;
};

QpClassifier *qp_classifier_new(double rate_hz)
{
    QpClassifier *finder = g_new0(QpClassifier, 1);
    finder->rate_hz = rate_hz;
    finder->fft = qp_fft_new(qp_fft_size_within((size_t)(rate_hz / 4)));
    qp_classifier_reset(finder);
    return finder;
}

void qp_classifier_free(QpClassifier *finder)
{
    qp_fft_free(finder->fft);
    g_free(finder);
}

void qp_classifier_reset(QpClassifier *finder)
{
    finder->n_filled = finder->n_levels = 0;
    finder->contents = (QpContents){0};
}

static gboolean is_constant(const QpFft *fft)
{
    for (size_t i = 1; i < fft->n_samples; i++)
        if (fft->samples[i] != fft->samples[0])
            return FALSE;
    return TRUE;
}

/* Returns the power above the lowest frequency, and says whether a tone has most of it. The squared
 * Hann window keeps an offset and hum in their own bins. */
static double search(const QpFft *fft, double rate_hz, gboolean *is_tone)
{
    double bin_hz = rate_hz / (double)fft->n_samples, total = 0;
    size_t first = (size_t)(lowest_hz / bin_hz), end = fft->n_bins - 2;
    g_autofree QpPower *power = qp_power_new(end, bin_hz, TONE_HALF_WIDTH_BINS);
    for (size_t bin = first; bin < end; bin++)
        total += power->bins[bin] = qp_bin_power(qp_hann2_bin(fft->bins + bin));
    size_t peak = qp_peak_bin(power->bins, first, end);
    *is_tone =
        peak > first && qp_power_lobe(power, (double)peak * bin_hz).power > tone_share * total;
    return total;
}

static gboolean is_unsteady(const QpClassifier *finder)
{
    size_t n = MIN(finder->n_levels, N_LEVELS);
    return n >= FEWEST_LEVELS &&
           qp_quantile(finder->levels_db, n, 0.9) - qp_quantile(finder->levels_db, n, 0.1) >
               unsteady_db;
}

static unsigned judge(QpClassifier *finder)
{
    if (is_constant(finder->fft))
        return QP_CONTENT_SILENCE;
    gboolean is_tone = FALSE;
    qp_fft_forward(finder->fft);
    double power = search(finder->fft, finder->rate_hz, &is_tone);
    finder->levels_db[finder->n_levels++ % N_LEVELS] = qp_power_db(power);
    return (is_tone ? QP_CONTENT_TONE : 0) | (is_unsteady(finder) ? QP_CONTENT_UNSTEADY : 0);
}

void qp_classifier_feed(QpClassifier *finder, const double *samples, size_t n_frames)
{
    for (size_t i = 0; i < n_frames; i++) {
        finder->contents.has_sounded |=
            finder->n_filled > 0 && samples[i] != finder->fft->samples[0];
        finder->fft->samples[finder->n_filled++] = samples[i];
        if (finder->n_filled < finder->fft->n_samples)
            continue;
        finder->n_filled = 0;
        finder->contents.now = judge(finder);
        finder->contents.ever |= finder->contents.now;
    }
}

QpContents qp_classifier_read(const QpClassifier *finder)
{
    return finder->contents;
}
