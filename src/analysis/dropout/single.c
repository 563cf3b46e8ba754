/* Finds dropouts that come one at a time. */
#include "analysis/dropout/detector.h"

#include "analysis/dropout/residual.h"
#include "analysis/spectrum/power_spectrum.h"
#include "base/warning.h"
#include "dsp/sine_fit.h"
#include "dsp/statistics.h"
#include "dsp/window.h"

/* Each block holds a whole cycle of the lowest tone, so its distortion raises all blocks alike. */
static const double block_s = 0.05;
/* The highest of many blocks of Gaussian noise is under twice their median peak. */
static const double dropout_ratio = 4;
/* A block that swings by less than this share of the median has lost its tone. */
static const double least_swing_share = 0.1;

/* A window of six cycles shuts out DC and the harmonics. */
static const double cycles_per_hop = 3;
/* A slip is nearly seven standard deviations of Gaussian jitter, and a quarter of a frame. */
static const double slip_ratio = 10, least_slip = 0.25;
/* It is also rare, where a beat with hum or a codec's error recurs. Four fifths of Gaussian jitter
 * lie within 1.28 deviations. */
static const double recurring_share = 0.2, recurring_ratio = 5.2;

/* The searches need captures of these lengths, and are scaled for shorter ones. */
static const double residual_search_s = 0.5, phase_search_s = 1.25, least_phase_cycles = 78;
/* A dropout stands this far above all but a few milliseconds of residuals. Vorbis reaches 4.5. */
static const double mild_share = 3e-3, sudden_ratio = 8, sudden_s = 0.0025;
/* Dropouts that come often are told from a codec's errors by being this much of the tone. */
static const double repeated_share = 0.1;
/* A spike of buzz varies this much with its place between the samples. */
static const double buzz_ratio = 3;

enum {
    LEAST_HOPS = 7,
    HOPS_IN_TWO_SLIPS = 5,
    LEAST_GAP_FRAMES = 16,
    GAP_RATIO = 8, /* to the third longest run of equal samples */
};

/* With the predictor fitted to the block. `rounding` is what is too small to matter. */
static double largest_residual(const double *x, size_t n_frames, double *rounding)
{
    double product = 0, energy = 1e-200;
    for (size_t i = QP_PREDICTOR_FRAMES; i < n_frames; i++) {
        double middle = x[i - 1] - x[i - 2];
        product += middle * (x[i] - x[i - 3] - middle);
        energy += middle * middle;
    }
    *rounding = MAX(*rounding, 1e-6 * sqrt(energy / (double)n_frames));
    return qp_largest_residual(x, QP_PREDICTOR_FRAMES, n_frames, 1 + product / energy).size;
}

/* Bad blocks that reach either end are the tone's own beginning or end, and not a dropout. */
static QpPart longest_good(const gboolean *is_good, size_t n_blocks, size_t n_block, size_t start)
{
    QpPart best = {0};
    unsigned n_runs = 0;
    for (size_t b = 0, first = 0; b <= n_blocks; b++) {
        if (b < n_blocks && is_good[b])
            continue;
        if ((b - first) * n_block > best.n_frames)
            best = (QpPart){start + first * n_block, (b - first) * n_block, 0};
        n_runs += b > first;
        first = b + 1;
    }
    best.warnings = n_runs > 1 ? QP_WARNING_DROPOUT : 0;
    return best;
}

QpPart qp_part_by_residual(const double *samples, size_t n_frames, double rate_hz)
{
    size_t n_blocks = n_frames / (size_t)(block_s * rate_hz);
    if (n_blocks < 3)
        return (QpPart){.n_frames = n_frames};
    size_t n_block = (n_frames - QP_PREDICTOR_FRAMES) / n_blocks;
    g_autofree double *residuals = g_new(double, n_blocks), *swings = g_new(double, n_blocks);
    double rounding = 0;
    for (size_t b = 0; b < n_blocks; b++) {
        residuals[b] =
            largest_residual(samples + b * n_block, n_block + QP_PREDICTOR_FRAMES, &rounding);
        swings[b] = qp_range(samples + b * n_block, n_block);
    }
    double limit = dropout_ratio * qp_median(residuals, n_blocks) + rounding;
    double least_swing = least_swing_share * qp_median(swings, n_blocks);
    g_autofree gboolean *is_good = g_new(gboolean, n_blocks);
    for (size_t b = 0; b < n_blocks; b++)
        is_good[b] = residuals[b] <= limit && swings[b] >= least_swing;
    return longest_good(is_good, n_blocks, n_block, QP_PREDICTOR_FRAMES);
}

/* How far the phase gains on `hz` from each window to the next, which overlaps it by half. */
static double *phase_gains(QpToneCapture tone, size_t n_hops, size_t n_hop)
{
    double *gains = g_new(double, n_hops);
    double complex turn = cexp(2 * M_PI * I * tone.hz * (double)n_hop / tone.rate_hz), before = 0;
    for (size_t h = 0; h <= n_hops; h++) {
        double complex now =
            qp_tone_phasor(tone.samples + h * n_hop, 2 * n_hop, tone.hz, tone.rate_hz);
        if (h > 0)
            gains[h - 1] = carg(now * conj(before * turn));
        before = now;
    }
    return gains;
}

QpPart qp_part_by_phase(QpToneCapture tone)
{
    size_t n_hop = (size_t)round(fmax(block_s / 2, cycles_per_hop / tone.hz) * tone.rate_hz);
    if (tone.n_frames / n_hop < LEAST_HOPS + 2)
        return (QpPart){.n_frames = tone.n_frames};
    size_t n_hops = tone.n_frames / n_hop - 2;
    g_autofree double *steps = phase_gains(tone, n_hops, n_hop);
    double limit = fmax(slip_ratio * qp_median_deviation(steps, n_hops),
                        least_slip * 2 * M_PI * tone.hz / tone.rate_hz);
    double rare_share = fmax(recurring_share, HOPS_IN_TWO_SLIPS / (double)n_hops);
    limit = fmax(limit, recurring_ratio * qp_quantile(steps, n_hops, 1 - rare_share));
    g_autofree gboolean *is_good = g_new(gboolean, n_hops);
    for (size_t h = 0; h < n_hops; h++)
        is_good[h] = steps[h] <= limit;
    QpPart part = longest_good(is_good, n_hops, n_hop, n_hop);
    return part.n_frames < n_hops * n_hop ? part : (QpPart){.n_frames = tone.n_frames};
}

/* Few readings of the phase would raise false alarms. */
static gboolean keeps_phase(QpToneCapture tone)
{
    double seconds = (double)tone.n_frames / tone.rate_hz,
           scale = fmin(1, seconds / phase_search_s);
    QpToneCapture slowed = {tone.samples, tone.n_frames, scale * tone.hz, scale * tone.rate_hz};
    return tone.hz * seconds < least_phase_cycles ||
           qp_part_by_phase(slowed).n_frames == tone.n_frames;
}

/* Takes the tone of `hz` out of the capture, which is left with two fewer samples in `rest`. */
static void notch(QpToneCapture *tone, double hz, double *rest)
{
    const double *x = tone->samples, twice_cosine = qp_predictor_factor(hz, tone->rate_hz) - 1;
    *tone = (QpToneCapture){rest, tone->n_frames - 2, tone->hz, tone->rate_hz};
    for (size_t i = 0; i < tone->n_frames; i++)
        rest[i] = x[i] + (x[i + 2] - twice_cosine * x[i + 1]);
}

/* A codec's noise and a filter's transient come and go too, but are neither as sudden as a lost
 * frame nor as large as a gap. */
static gboolean is_mild(QpToneCapture tone)
{
    if (tone.n_frames <= QP_PREDICTOR_FRAMES ||
        qp_power_without_tone(tone.samples, tone.n_frames, tone.hz, tone.rate_hz) >
            mild_share * qp_windowed_power(tone.samples, tone.n_frames))
        return FALSE;
    size_t n = tone.n_frames - QP_PREDICTOR_FRAMES;
    double factor = qp_predictor_factor(tone.hz, tone.rate_hz);
    g_autofree double *residuals = g_new(double, n);
    for (size_t i = 0; i < n; i++)
        residuals[i] = qp_residual_at(tone.samples, i + QP_PREDICTOR_FRAMES, factor);
    return qp_peak(residuals, n) <
           sudden_ratio * qp_quantile(residuals, n, 1 - sudden_s * tone.rate_hz / (double)n);
}

static gboolean is_continuous(QpToneCapture tone, const QpToneContext *context)
{
    double buzz = qp_largest_residual(context->idle, QP_PREDICTOR_FRAMES, context->n_idle,
                                      qp_predictor_factor(tone.hz, tone.rate_hz))
                      .size;
    double buzz_share = buzz_ratio * buzz / qp_peak(tone.samples, tone.n_frames);
    if (qp_tone_has_repeated_dropouts(tone, fmax(repeated_share, buzz_share)))
        return FALSE;
    double second_hz = context->second_hz;
    g_autofree double *rest = second_hz > 0 ? g_new(double, tone.n_frames) : NULL;
    if (rest)
        notch(&tone, second_hz, rest);
    size_t n = tone.n_frames;
    double scale =
        fmax(QP_LOWEST_BAND_HZ / tone.hz, fmin(1, (double)n / tone.rate_hz / residual_search_s));
    return qp_part_by_residual(tone.samples, n, scale * tone.rate_hz).n_frames >=
               n - n / 300 - 20 ||
           is_mild(tone);
}

gboolean qp_tone_has_dropout(QpToneCapture tone, const QpToneContext *context)
{
    return !keeps_phase(tone) || (!context->is_rough && !is_continuous(tone, context));
}

QpGap qp_gap_find(const double *samples, size_t n_frames)
{
    size_t longest[3] = {0}, n_runs = 0;
    QpGap gap = QP_GAP_NONE;
    for (size_t first = 0, end = 1; first < n_frames; first = end++, n_runs++) {
        while (end < n_frames && samples[end] == samples[first])
            end++;
        size_t length = end - first;
        if (length > longest[0])
            gap = first == 0 || end == n_frames ? QP_GAP_AT_EDGE : QP_GAP_INSIDE;
        for (size_t i = 0; i < G_N_ELEMENTS(longest); i++) {
            size_t shorter = MIN(length, longest[i]);
            longest[i] = MAX(length, longest[i]);
            length = shorter;
        }
    }
    gboolean is_gap = longest[0] > MAX(LEAST_GAP_FRAMES, GAP_RATIO * longest[2]) &&
                      4 * n_runs > MAX(n_frames / 10, n_frames - longest[0] - longest[1]);
    return is_gap ? gap : QP_GAP_NONE;
}
