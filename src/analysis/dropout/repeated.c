/* Finds dropouts in a tone that come too often to leave a part that can be read. */
#include "analysis/dropout/detector.h"

#include "analysis/dropout/residual.h"
#include "dsp/statistics.h"

enum {
    N_BLOCK = 16,
    LEAST_DROPOUTS = 3,
};

static const double least_dropouts_per_s = 5;
/* The highest of a million blocks of Gaussian noise is under four times their lower quartile. */
static const double dropout_ratio = 8;
/* Of the tone's slope: what is too small to matter. */
static const double rounding = 1e-6;
/* The corner of a clipped crest leaves half the residual when it falls between two samples. */
static const double recurring_share = 0.25;
/* A longer lag would be nearer still, but also likelier to be the time between two dropouts. */
static const double same_phase_cycles = 0.005;

typedef struct {
    const double *samples;
    size_t n_frames;
    double factor;  /* of the predictor */
    size_t n_lag;   /* after this long, the samples meet the tone at the same phases again */
    size_t n_slack; /* but for this much noise and wander */
} Tone;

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

/* Whether there is a like residual some lags away. */
static gboolean recurs(const Tone *tone, QpResidual residual, int n_lags)
{
    gssize first = (gssize)residual.frame + n_lags * (gssize)tone->n_lag - (gssize)tone->n_slack;
    gssize end = first + 2 * (gssize)tone->n_slack + 1;
    return first >= QP_PREDICTOR_FRAMES && end <= (gssize)tone->n_frames &&
           qp_largest_residual(tone->samples, (size_t)first, (size_t)end, tone->factor).size >
               recurring_share * residual.size;
}

/* One side is enough, since clipping comes and goes as the samples drift across a high tone. */
static gboolean is_distortion(const Tone *tone, QpResidual residual)
{
    return (recurs(tone, residual, -1) && recurs(tone, residual, -2)) ||
           (recurs(tone, residual, 1) && recurs(tone, residual, 2));
}

gboolean qp_tone_has_repeated_dropouts(QpToneCapture capture, double least_share)
{
    const double *samples = capture.samples, rate_hz = capture.rate_hz;
    size_t n_frames = capture.n_frames;
    double period = rate_hz / capture.hz, most_slope = 0;
    Tone tone = {samples, n_frames, qp_predictor_factor(capture.hz, rate_hz), find_lag(period),
                 QP_PREDICTOR_FRAMES + (size_t)(period / 100)};
    if (n_frames < 4 * (tone.n_lag + tone.n_slack) + QP_PREDICTOR_FRAMES)
        return FALSE;
    size_t n_blocks = (n_frames - QP_PREDICTOR_FRAMES) / N_BLOCK;
    g_autofree size_t *frames = g_new(size_t, n_blocks);
    g_autofree double *sizes = g_new(double, n_blocks);
    for (size_t b = 0, first = QP_PREDICTOR_FRAMES; b < n_blocks; b++, first += N_BLOCK) {
        QpResidual largest = qp_largest_residual(samples, first, first + N_BLOCK, tone.factor);
        frames[b] = largest.frame;
        sizes[b] = largest.size;
        most_slope = MAX(most_slope, fabs(samples[first] - samples[first - 1]));
    }
    double limit = dropout_ratio * qp_quantile(sizes, n_blocks, 0.25) + rounding * most_slope;
    /* Without dither, a tone near a simple fraction of the rate is rounded in rare jumps. */
    limit += (1 + fabs(tone.factor)) * word_step(samples, n_frames);
    limit = fmax(limit, least_share > 0 ? least_share * qp_peak(samples, n_frames) : 0);
    size_t n_dropouts = 0;
    for (size_t b = 0; b < n_blocks; b++)
        if (sizes[b] > limit && !is_distortion(&tone, (QpResidual){frames[b], sizes[b]})) {
            n_dropouts++;
            b++; /* a dropout may straddle two blocks */
        }
    return (double)n_dropouts >=
           fmax(LEAST_DROPOUTS, least_dropouts_per_s * (double)n_frames / rate_hz);
}
