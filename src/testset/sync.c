/* Finds a take by the envelope of the capture's correlation with the mark. */
#include "testset/sync.h"

#include <math.h>

#include "dsp/fft.h"
#include "dsp/statistics.h"

/* The share of the energy in the mark's band that must be the mark. A steady tone reaches 0.1. */
static const double least_likeness = 0.3;
static const double band_hz[2] = {400, 3800};
/* Well above a mark's side lobes, and not a usual difference of level between channels. */
static const double like_top_share = 0.6;
static const double worst_speed = 0.05;
/* A channel whose mark is 40 dB below the strongest has only crosstalk. */
static const double missing_power = 1e-4, faintest_power = 1e-14;

typedef struct {
    QpCaptureBuffer *capture;
    unsigned n_channels;
    double rate_hz;
    size_t n_mark, n_valid; /* the places in the window that have been tried */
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

static Correlator make_correlator(QpCaptureBuffer *capture, unsigned n_channels)
{
    double rate_hz = qp_capture_source(capture)->rate_hz, energy = 0;
    size_t n_mark = (size_t)(QP_MARK_S * rate_hz) + 1, n = qp_fft_size_within(4 * n_mark);
    Correlator self = {capture,
                       MIN(n_channels, qp_capture_source(capture)->n_channels),
                       rate_hz,
                       n_mark,
                       n - n_mark,
                       qp_fft_new(n),
                       g_new(double complex, n / 2 + 1),
                       g_new(double complex, n / 2 + 1),
                       g_new0(double, n),
                       g_new0(double, n),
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
    size_t n_read = self->n_valid + self->n_mark;
    qp_capture_read(self->capture, channel, self->first, n_read, self->fft->samples);
    memset(self->fft->samples + n_read, 0, (self->fft->n_samples - n_read) * sizeof(double));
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

/* A live capture is waited for only until it holds a quarter of a mark's length of places. */
static void correlate(Correlator *self, gint64 first, unsigned first_channel, unsigned end_channel)
{
    gint64 n_mark = (gint64)self->n_mark, n_window = (gint64)self->fft->n_samples;
    gint64 end =
        CLAMP(qp_capture_n_ready(self->capture), first + n_mark + n_mark / 4, first + n_window);
    self->first = first;
    self->n_valid = (size_t)(end - first - n_mark);
    memset(self->power, 0, self->n_valid * sizeof(double));
    memset(self->energy, 0, self->n_valid * sizeof(double));
    for (unsigned c = first_channel; c < end_channel; c++)
        add_channel(self, c);
}

static gboolean is_like_mark(const Correlator *self, size_t i)
{
    return self->power[i] > faintest_power && self->power[i] > least_likeness * self->energy[i];
}

/* The top of the envelope within a few milliseconds of `i`, between frames. If channels are out of
 * step it has several, and the first is taken, so that all marks are read on one channel. */
static double climb(const Correlator *self, size_t i, size_t n_reach)
{
    double least = like_top_share * qp_peak(self->power + i, n_reach);
    size_t top = i;
    while (top + 1 < i + n_reach &&
           (self->power[top] < least || self->power[top + 1] > self->power[top]))
        top++;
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
            if (!qp_capture_reach(self->capture, at + (gint64)self->n_mark / 2))
                break;
            correlate(self, at - 1, 0, self->n_channels);
        }
        if (is_like_mark(self, (size_t)(at - self->first)))
            return climb(self, (size_t)(at - self->first), n_reach);
    }
    return NAN;
}

static void find_in_channels(Correlator *self, double place, QpSync *sync)
{
    double powers[QP_MAX_CHANNELS] = {0}, top = 0;
    size_t n_reach = self->n_mark / 2;
    for (unsigned c = 0; c < self->n_channels; c++) {
        correlate(self, (gint64)place - (gint64)n_reach, c, c + 1);
        for (size_t i = 0; i < MIN(2 * n_reach, self->n_valid); i++)
            if (is_like_mark(self, i) && self->power[i] > powers[c]) {
                powers[c] = self->power[i];
                sync->skews[c] = (int)i - (int)n_reach;
            }
        top = fmax(top, powers[c]);
    }
    sync->marked_channels = 0;
    for (unsigned c = 0; c < self->n_channels; c++)
        sync->marked_channels |= (guint64)(powers[c] > missing_power * top) << c;
}

/* The mark that follows the one at `place` after `n_apart` frames, or NAN. */
static double partner(Correlator *self, double place, double n_apart, double n_doubt)
{
    double n_mark = (double)self->n_mark;
    double next = next_mark(self, place + n_mark / 2, place + n_apart + n_doubt);
    return next >= place + n_apart - n_doubt ? next : NAN;
}

static double n_between(const QpTake *take, int from, int to)
{
    return (double)(take->mark_frames[to] - take->mark_frames[from]);
}

/* Tries each pair of marks that could end the take which begins with these two. */
static gboolean find_end(Correlator *self, const QpTake *take, double first, double second,
                         QpSync *sync)
{
    double n_doubt = 0.5 * QP_SIGNATURE_STEP_S * self->rate_hz;
    double nominal = self->rate_hz / take->format.rate_hz;
    double slowest = fmin((second - first + n_doubt) / n_between(take, 0, 1),
                          nominal * (1 + worst_speed)),
           fastest = fmax((second - first - n_doubt) / n_between(take, 0, 1),
                          nominal * (1 - worst_speed));
    double to = first + slowest * n_between(take, 0, 2);
    double third = next_mark(self, first + fastest * n_between(take, 0, 2), to);
    while (!isnan(third)) {
        double ratio = (third - first) / n_between(take, 0, 2);
        double last = partner(self, third, ratio * n_between(take, 2, 3), n_doubt);
        if (!isnan(last)) {
            sync->ratio = (last - first) / qp_take_n_marked(take);
            sync->pair_ratios[0] = (second - first) / n_between(take, 0, 1);
            sync->pair_ratios[1] = (last - third) / n_between(take, 2, 3);
            sync->offset = first - sync->ratio * (double)take->mark_frames[0] -
                           qp_mark_lag_s(sync->ratio / nominal) * self->rate_hz;
            return TRUE;
        }
        third = next_mark(self, third + (double)self->n_mark / 2, to);
    }
    return FALSE;
}

/* Some takes begin alike. One that lost audio is followed by its own last pair, or by the end. */
static gboolean was_truncated(Correlator *self, const QpTake *take, double first, double second)
{
    double nominal = self->rate_hz / take->format.rate_hz;
    double n_doubt = 0.5 * QP_SIGNATURE_STEP_S * self->rate_hz;
    if (fabs(second - first - nominal * n_between(take, 0, 1)) > n_doubt)
        return FALSE;
    double to = first + nominal * qp_take_n_marked(take);
    double third = next_mark(self, second + (double)self->n_mark / 2, to);
    if (isnan(third))
        return !qp_capture_reach(self->capture, (gint64)to);
    double n_pair = nominal * n_between(take, 2, 3);
    return !isnan(partner(self, third, n_pair, n_doubt)) ||
           !qp_capture_reach(self->capture, (gint64)(third + n_pair) + (gint64)self->n_mark);
}

static QpSyncOutcome try_take(Correlator *self, const QpTake *take, double first, QpSync *sync)
{
    double n_pair = n_between(take, 0, 1) * self->rate_hz / take->format.rate_hz;
    double second = partner(self, first, n_pair, worst_speed * n_pair);
    if (isnan(second))
        return QP_SYNC_OTHER_TAKE;
    if (!find_end(self, take, first, second, sync))
        return was_truncated(self, take, first, second) ? QP_SYNC_NO_END : QP_SYNC_OTHER_TAKE;
    find_in_channels(self, first, sync);
    return QP_SYNC_FOUND;
}

QpSyncOutcome qp_sync_find(const QpTake *take, const QpReply *reply, QpSync *sync)
{
    g_auto(Correlator) self = make_correlator(reply->capture, take->format.n_channels);
    double n_mark = (double)self.n_mark, last = (double)reply->last + n_mark;
    double first = next_mark(&self, (double)reply->first - n_mark / 2, last);
    QpSyncOutcome outcome = QP_SYNC_NOTHING;
    while (!isnan(first)) {
        QpSyncOutcome trial = try_take(&self, take, first, sync);
        if (trial == QP_SYNC_FOUND)
            return trial;
        outcome = MAX(outcome, trial);
        first = next_mark(&self, first + n_mark / 2, last);
    }
    double since = isnan(reply->origin) ? (double)reply->previous_end : reply->origin;
    if (outcome == QP_SYNC_NOTHING && (double)qp_capture_last_sound(reply->capture) > since)
        return QP_SYNC_OTHER_SOUND;
    /* Where the link played the take itself, no other plan comes into it. */
    return outcome == QP_SYNC_OTHER_TAKE && !isnan(reply->origin) ? QP_SYNC_NO_END : outcome;
}

gboolean qp_sync_find_again(const QpTake *take, const QpReply *reply, gint64 end, QpSync *sync)
{
    if (end < 0)
        return FALSE;
    double n_frames =
        (double)take->n_frames * qp_capture_source(reply->capture)->rate_hz / take->format.rate_hz;
    QpReply near = {reply->capture, MAX(reply->first, end - (gint64)((1 + worst_speed) * n_frames)),
                    .last = end - (gint64)((1 - worst_speed) * n_frames)};
    return qp_sync_find(take, &near, sync) == QP_SYNC_FOUND;
}

double qp_sync_find_any(QpCaptureBuffer *capture, unsigned n_channels, gint64 first, gint64 last)
{
    g_auto(Correlator) self = make_correlator(capture, n_channels);
    double closest = (1 - worst_speed) * QP_CLOSEST_PAIR_S * self.rate_hz,
           widest = (1 + worst_speed) * QP_WIDEST_PAIR_S * self.rate_hz;
    double mark = next_mark(&self, (double)first - (double)self.n_mark / 2, (double)last);
    while (!isnan(mark) &&
           isnan(partner(&self, mark, (widest + closest) / 2, (widest - closest) / 2)))
        mark = next_mark(&self, mark + (double)self.n_mark / 2, (double)last);
    return mark;
}
