/* Synchronous analysis of a periodic step. */
#include "testset/synchronous_fft.h"

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "dsp/decibels.h"
#include "dsp/drift.h"
#include "dsp/resampler.h"
#include "dsp/statistics.h"
#include "dsp/window.h"

/* Marks cannot tell a ratio this near to 1 from 1, so the phases are asked first. */
static const double near_unity = 2e-5;
/* A drift of this many frames in a period leaks at -150 dB. */
static const double least_drift = 2e-8;
/* Where no delay is measured, a slip only moves the step, and each channel's own delay is sought.
 */
static const double least_slip_s = 15e-6, harmless_slip_s = 1e-4;
static const double most_unlike = 1e-2; /* of the power may fail to repeat */
static const double dropout_ratio = 5, least_dropout = 1e-5;
/* Settled: the gain moves by 0.02 dB at most, and what fails to repeat does not die away. */
static const double settled_gain = 2.3e-3, settled_ratio = 2, least_transient = 1e-14;

enum {
    N_ROUNDS = 4,
    N_BLOCKS = 16
};

static size_t n_period(const QpSession *session, size_t step)
{
    return session->take->steps[step].drives->n_table;
}

double qp_synchronous_start(const QpSession *session, size_t step)
{
    return round(session->sync.offset +
                 session->sync.ratio * (double)session->take->places[step].measured_first);
}

void qp_periods_clear(QpPeriods *periods)
{
    qp_fft_free(periods->first);
    qp_fft_free(periods->second);
}

/* Both periods, by the stimulus's clock. */
static double *read_samples(QpSession *session, size_t step, unsigned channel)
{
    size_t n = 2 * n_period(session, step);
    double *samples = g_new(double, n);
    double ratio = session->sync.ratio, start = qp_synchronous_start(session, step);
    if (ratio == 1) {
        qp_capture_read(session->reply.capture, channel, (gint64)start, n, samples);
        return samples;
    }
    size_t n_reach = qp_resampler_reach(ratio),
           n_in = (size_t)(ratio * (double)n) + 2 * n_reach + 2;
    g_autofree double *in = g_new(double, n_in);
    qp_capture_read(session->reply.capture, channel, (gint64)start - (gint64)n_reach, n_in, in);
    qp_resample(in, (double)n_reach, ratio, samples, n);
    return samples;
}

static QpFft *transform(const QpSession *session, const double *samples, size_t n)
{
    QpFft *fft = qp_fft_new(n);
    double scale = 2 * qp_gain(session->settings.headroom_db) / (double)n;
    for (size_t i = 0; i < n; i++)
        fft->samples[i] = scale * samples[i];
    qp_fft_forward(fft);
    return fft;
}

static QpPeriods read_periods(QpSession *session, size_t step, unsigned channel,
                              gboolean keeps_drift)
{
    size_t n = n_period(session, step);
    g_autofree double *samples = read_samples(session, step, channel);
    if (!keeps_drift)
        qp_remove_drift(samples, 2 * n / QP_DRIFT_REPEATS);
    return (QpPeriods){transform(session, samples, n), transform(session, samples + n, n)};
}

QpPeriods qp_synchronous_periods(QpSession *session, size_t step, unsigned channel)
{
    return read_periods(session, step, channel, FALSE);
}

/* The frames by which the second period is ahead of the first. Low bins go first, so that no phase
 * is taken a whole turn wrong. `doubt` is the standard error. */
static double measure_drift(const QpFft *first, const QpFft *second, double *doubt)
{
    double drift = 0, n = (double)first->n_samples, weights = 0, noise = 0;
    for (int shift = 6; shift >= 0; shift -= 2) {
        size_t end = first->n_bins >> shift;
        double sum = 0;
        weights = noise = 1e-200;
        for (size_t k = 2; k + 1 < end; k += 2) {
            double radians = 2 * M_PI * (double)k / n, power = qp_bin_power(first->bins[k]);
            sum += radians *
                   cimag(second->bins[k] * conj(first->bins[k]) * cexp(-I * radians * drift));
            weights += radians * radians * power;
            noise += radians * radians * power * qp_bin_power(first->bins[k + 1]);
        }
        drift += sum / weights;
    }
    *doubt = sqrt(noise) / weights;
    return drift;
}

/* The power up to bin `end`, and the part of it that does not repeat, which the odd bins show. */
typedef struct {
    double all, unlike;
} Powers;

static Powers powers_of(const QpFft *fft, size_t end)
{
    Powers powers = {0};
    for (size_t k = fft->n_samples / 1000 + 1; k < end; k++) {
        powers.all += qp_bin_power(fft->bins[k]);
        powers.unlike += k % 2 ? 2 * qp_bin_power(fft->bins[k]) : 0;
    }
    return powers;
}

/* A dropout is a spike in the odd bins, once those near to any strong tone are left out. One where
 * the record wraps round is only hum or a drift. Invalidates the transform. */
static gboolean repeats(QpFft *fft, size_t end)
{
    Powers powers = powers_of(fft, end);
    size_t low = end * 6 / 10, high = end * 95 / 100;
    for (size_t k = 0; k < fft->n_bins; k++)
        fft->bins[k] *=
            k % 2 && k > low && k < high ? qp_hann((double)(k - low) / (double)(high - low)) : 0;
    qp_fft_inverse(fft);
    double peaks[N_BLOCKS];
    size_t n_block = fft->n_samples / 2 / N_BLOCKS;
    for (size_t b = 0; b < N_BLOCKS; b++)
        peaks[b] = qp_peak(fft->samples + b * n_block, n_block);
    double limit = dropout_ratio * qp_quantile(peaks, N_BLOCKS, 0.25);
    return powers.unlike < most_unlike * powers.all &&
           qp_peak(peaks + 1, N_BLOCKS - 2) < limit + least_dropout * sqrt(powers.all);
}

static gboolean has_transient(const QpPeriods *periods, size_t end)
{
    Powers first = powers_of(periods->first, end), second = powers_of(periods->second, end);
    return first.unlike > settled_ratio * second.unlike + least_transient * first.all;
}

static gboolean gain_moves(const QpPeriods *periods, size_t end)
{
    Powers first = powers_of(periods->first, end), second = powers_of(periods->second, end);
    double doubt = sqrt((first.unlike + second.unlike) / first.all / (double)end);
    return fabs(sqrt(second.all / first.all) - 1) > settled_gain + 5 * doubt;
}

static void lock_ratio(QpSession *session, size_t step, unsigned channel)
{
    QpSync *sync = &session->sync;
    double middle = (double)session->take->places[step].measured_first,
           place = sync->offset + sync->ratio * middle;
    if (fabs(sync->ratio - 1) < near_unity)
        sync->ratio = 1;
    for (int round = 0; round < N_ROUNDS; round++) {
        sync->offset = place - sync->ratio * middle;
        g_auto(QpPeriods) periods = read_periods(session, step, channel, TRUE);
        double doubt = 0, drift = measure_drift(periods.first, periods.second, &doubt);
        if (fabs(drift) < fmax(least_drift, (sync->ratio == 1 ? 4 : 0.5) * doubt) ||
            !(fabs(drift) < 100))
            break;
        sync->ratio *= 1 - drift / (double)n_period(session, step);
    }
    session->clock_ppm = 1e6 * (session->reply_rate_hz / session->rate_hz / sync->ratio - 1);
}

static char *validate_repetition(QpSession *session, size_t step, unsigned c,
                                 gboolean *is_unsettled)
{
    double top_share =
        fmin(session->settings.band_edge_hz / session->rate_hz, 0.45 * session->sync.ratio);
    size_t end = (size_t)(top_share * (double)n_period(session, step));
    g_auto(QpPeriods) periods = read_periods(session, step, c, TRUE);
    gboolean is_moving = gain_moves(&periods, end);
    if (!is_moving && has_transient(&periods, end)) {
        g_auto(QpPeriods) without_drift = qp_synchronous_periods(session, step, c);
        is_moving = has_transient(&without_drift, end);
    }
    if (!repeats(periods.first, end) || !repeats(periods.second, end))
        return QP_C_LOCALE_PRINTF(
            _("The stimulus did not repeat exactly on channel %u: there was "
              "a dropout, or the speed is not steady, or there is too much noise."),
            c + 1);
    *is_unsettled |= is_moving;
    return NULL;
}

void qp_synchronous_lock(QpSession *session, size_t step, QpTakeFaults *faults)
{
    double marks_ratio = session->sync.ratio;
    unsigned first = 0;
    while (first < session->n_channels && faults->invalid_channels >> first & 1)
        first++;
    if (first == session->n_channels)
        return;
    lock_ratio(session, step, first);
    for (unsigned c = first; c < session->n_channels; c++)
        if (!(faults->invalid_channels >> c & 1))
            qp_take_faults_add(faults, (guint64)1 << c,
                               validate_repetition(session, step, c, &faults->is_unsettled));
    /* Frames lost outside the step leave it whole, but leave no one delay. */
    double slip = (marks_ratio - session->sync.ratio) * (double)session->take->n_frames;
    double most_s = isnan(session->reply.origin) ? harmless_slip_s : least_slip_s;
    if (fabs(slip) > fmax(0.7, most_s * session->reply_rate_hz))
        qp_take_faults_add(faults, G_MAXUINT64,
                           QP_C_LOCALE_PRINTF(_("The latency slipped by %+.0f frames."), slip));
}
