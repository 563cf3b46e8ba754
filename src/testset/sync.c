/* Finds a take by the envelope of the tape's correlation with the mark. */
#include "testset/sync.h"

#include <math.h>

#include "dsp/fft.h"

/* The share of the energy in the mark's band that must be the mark. A steady tone reaches 0.1. */
static const double least_likeness = 0.3;
static const double band_hz[2] = {400, 3800};
static const double worst_speed = 0.05;
/* A channel whose mark is 40 dB below the strongest has only crosstalk. */
static const double missing_power = 1e-4, faintest_power = 1e-14;

typedef struct {
    QpTape *tape;
    unsigned n_channels;
    double rate_hz;
    size_t n_mark, n_valid;
    QpFft *fft;
    double complex *mark, *spectrum; /* the mark's is conjugated, and scaled for unit energy */
    double *power, *energy;          /* summed over the channels, for each place in the window */
    gint64 first;                    /* the window's, or G_MININT64 */
} Correlator;

static void clear_correlator(Correlator *self)
{
    qp_fft_free(self->fft);
    g_free(self->mark);
    g_free(self->spectrum);
    g_free(self->power);
    g_free(self->energy);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Correlator, clear_correlator)

static Correlator make_correlator(QpTape *tape, unsigned n_channels)
{
    double rate_hz = qp_tape_source(tape)->rate_hz, energy = 0;
    size_t n_mark = (size_t)(QP_MARK_S * rate_hz) + 1, n = qp_fft_size_within(4 * n_mark);
    Correlator self = {tape,
                       n_channels,
                       rate_hz,
                       n_mark,
                       n - n_mark,
                       qp_fft_new(n),
                       g_new(double complex, n / 2 + 1),
                       g_new(double complex, n / 2 + 1),
                       g_new(double, n),
                       g_new(double, n),
                       G_MININT64};
    for (size_t i = 0; i < n_mark; i++) {
        self.fft->samples[i] = cimag(qp_mark_at((double)i / rate_hz));
        energy += self.fft->samples[i] * self.fft->samples[i];
    }
    qp_fft_forward(self.fft);
    for (size_t k = 0; k < self.fft->n_bins; k++)
        self.mark[k] = conj(self.fft->bins[k]) / sqrt(energy);
    return self;
}

/* With `mark`, the correlation turned by `turn`; without, the mark's band alone. */
static const double *filter(Correlator *self, const double complex *mark, double complex turn)
{
    double n = (double)self->fft->n_samples;
    for (size_t k = 0; k < self->fft->n_bins; k++) {
        double hz = (double)k * self->rate_hz / n;
        gboolean is_in_band = hz > band_hz[0] && hz < band_hz[1];
        self->fft->bins[k] = is_in_band ? self->spectrum[k] * (mark ? mark[k] * turn : 1) / n : 0;
    }
    qp_fft_inverse(self->fft);
    return self->fft->samples;
}

static void add_channel(Correlator *self, unsigned channel)
{
    qp_tape_read(self->tape, channel, self->first, self->fft->n_samples, self->fft->samples);
    qp_fft_forward(self->fft);
    memcpy(self->spectrum, self->fft->bins, self->fft->n_bins * sizeof *self->spectrum);
    for (int quadrature = 0; quadrature < 2; quadrature++) {
        const double *part = filter(self, self->mark, quadrature ? I : 1);
        for (size_t i = 0; i < self->n_valid; i++)
            self->power[i] += part[i] * part[i];
    }
    const double *band = filter(self, NULL, 1);
    double energy = 0;
    for (size_t i = 0; i < self->n_valid + self->n_mark - 1; i++) {
        energy += band[i] * band[i] -
                  (i >= self->n_mark ? band[i - self->n_mark] * band[i - self->n_mark] : 0);
        if (i + 1 >= self->n_mark)
            self->energy[i + 1 - self->n_mark] += energy;
    }
}

static void correlate(Correlator *self, gint64 first, unsigned first_channel, unsigned end_channel)
{
    self->first = first;
    memset(self->power, 0, self->n_valid * sizeof(double));
    memset(self->energy, 0, self->n_valid * sizeof(double));
    for (unsigned c = first_channel; c < end_channel; c++)
        add_channel(self, c);
}

static gboolean is_like_mark(const Correlator *self, size_t i)
{
    return self->power[i] > faintest_power && self->power[i] > least_likeness * self->energy[i];
}

/* The top of the envelope within a few milliseconds of `i`, between frames. */
static double climb(const Correlator *self, size_t i, size_t n_reach)
{
    size_t top = i;
    for (size_t k = i; k < i + n_reach; k++)
        top = self->power[k] > self->power[top] ? k : top;
    double before = self->power[top - 1], after = self->power[top + 1];
    double bend = 2 * self->power[top] - before - after;
    return (double)self->first + (double)top +
           (bend > 0 ? CLAMP(0.5 * (after - before) / bend, -1, 1) : 0);
}

/* The first mark that begins from `from` to `to`, or NAN. */
static double next_mark(Correlator *self, double from, double to)
{
    size_t n_reach = (size_t)(0.004 * self->rate_hz);
    for (gint64 at = (gint64)from; (double)at <= to; at++) {
        if (at <= self->first || at + (gint64)n_reach + 1 >= self->first + (gint64)self->n_valid) {
            if (!qp_tape_reach(self->tape, at + (gint64)self->n_mark / 2))
                break;
            correlate(self, at - 1, 0, self->n_channels);
        }
        if (is_like_mark(self, (size_t)(at - self->first)))
            return climb(self, (size_t)(at - self->first), n_reach);
    }
    return NAN;
}

static guint64 channels_with_mark(Correlator *self, double place)
{
    double powers[QP_MAX_CHANNELS] = {0}, top = 0;
    size_t n_reach = self->n_mark / 2;
    for (unsigned c = 0; c < self->n_channels; c++) {
        correlate(self, (gint64)place - (gint64)n_reach, c, c + 1);
        for (size_t i = 0; i < 2 * n_reach; i++)
            powers[c] = is_like_mark(self, i) ? fmax(powers[c], self->power[i]) : powers[c];
        top = fmax(top, powers[c]);
    }
    guint64 heard = 0;
    for (unsigned c = 0; c < self->n_channels; c++)
        heard |= (guint64)(powers[c] > missing_power * top) << c;
    return heard;
}

static QpSyncOutcome try_take(Correlator *self, const QpTake *take, double first, double second,
                              QpSync *sync)
{
    double nominal = self->rate_hz / take->format.rate_hz;
    double n_signature = (double)(take->mark_frames[1] - take->mark_frames[0]);
    double n_whole = (double)(take->mark_frames[2] - take->mark_frames[0]);
    /* The first two marks give the speed roughly, if they are this take's. */
    double ratio = (second - first) / n_signature;
    if (fabs(ratio / nominal - 1) > worst_speed)
        return QP_SYNC_OTHER_TAKE;
    double reach = 0.4 * QP_SIGNATURE_STEP_S * self->rate_hz * n_whole / n_signature;
    double last = next_mark(self, first + ratio * n_whole - reach, first + ratio * n_whole + reach);
    if (isnan(last))
        return fabs(ratio / nominal - 1) < 0.002 ? QP_SYNC_NO_END : QP_SYNC_OTHER_TAKE;
    sync->ratio = (last - first) / n_whole;
    sync->offset = first - sync->ratio * (double)take->mark_frames[0];
    sync->heard = channels_with_mark(self, first);
    return QP_SYNC_FOUND;
}

QpSyncOutcome qp_sync_find(const QpTake *take, const QpReply *reply, QpSync *sync)
{
    g_auto(Correlator) self = make_correlator(
        reply->tape, MIN(take->format.n_channels, qp_tape_source(reply->tape)->n_channels));
    double n_mark = (double)self.n_mark;
    double last = (double)reply->last + 0.5 * self.rate_hz;
    double first = next_mark(&self, (double)reply->first - n_mark / 2, last);
    QpSyncOutcome outcome = QP_SYNC_NOTHING;
    while (!isnan(first)) {
        double second = next_mark(&self, first + n_mark / 2, last);
        QpSyncOutcome trial =
            isnan(second) ? QP_SYNC_OTHER_TAKE : try_take(&self, take, first, second, sync);
        if (trial == QP_SYNC_FOUND)
            return trial;
        outcome = MAX(outcome, trial);
        first = second;
    }
    return outcome;
}
