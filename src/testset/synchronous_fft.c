/* Synchronous analysis of a periodic step. */
#include "testset/synchronous_fft.h"

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "dsp/decibels.h"
#include "dsp/resampler.h"
#include "dsp/statistics.h"
#include "dsp/window.h"

/* Marks cannot tell a ratio this near to 1 from 1, so the phases are asked first. */
static const double near_unity = 2e-5;
/* A drift of this many frames in a period leaks at -150 dB. */
static const double least_drift = 2e-8;
static const double least_slip_s = 15e-6;
static const double most_unlike = 1e-2; /* of the power may fail to repeat */
static const double dropout_ratio = 5, least_dropout = 1e-5, own_floor = 1e-8;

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

QpFft *qp_synchronous_spectrum(QpSession *session, size_t step, unsigned channel, unsigned period)
{
    size_t n = n_period(session, step);
    QpFft *fft = qp_fft_new(n);
    if (!session->reply.capture)
        return fft;
    double ratio = session->sync.ratio,
           start = qp_synchronous_start(session, step) + ratio * (double)(period * n);
    if (ratio == 1) {
        qp_capture_read(session->reply.capture, channel, (gint64)start, n, fft->samples);
    } else {
        gint64 first = (gint64)start - (gint64)qp_resampler_reach(ratio);
        size_t n_in = (size_t)(ratio * (double)n) + 2 * qp_resampler_reach(ratio) + 2;
        g_autofree double *in = g_new(double, n_in);
        qp_capture_read(session->reply.capture, channel, first, n_in, in);
        qp_resample(in, start - (double)first, ratio, fft->samples, n);
    }
    qp_fft_forward(fft);
    double scale = 2 * qp_gain(session->settings.headroom_db) / (double)n;
    for (size_t k = 0; k < fft->n_bins; k++)
        fft->bins[k] *= scale;
    return fft;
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

/* The odd bins hold all that does not repeat. A dropout there is a spike, once the bins near to any
 * strong tone are left out. One where the record wraps round is a filter's dying transient.
 * Invalidates the transform. */
static gboolean repeats(QpFft *fft, double top_share, gboolean *is_unsettled)
{
    double all = 0, odd = 0;
    size_t end = (size_t)(top_share * (double)fft->n_samples), low = end * 6 / 10,
           high = end * 95 / 100;
    for (size_t k = 0; k < fft->n_bins; k++) {
        double power = k > fft->n_samples / 1000 && k < end ? qp_bin_power(fft->bins[k]) : 0;
        all += power;
        odd += k % 2 ? 2 * power : 0;
        fft->bins[k] *=
            k % 2 && k > low && k < high ? qp_hann((double)(k - low) / (double)(high - low)) : 0;
    }
    qp_fft_inverse(fft);
    double peaks[N_BLOCKS] = {0};
    for (size_t i = 0; i < fft->n_samples / 2; i++)
        peaks[2 * i * N_BLOCKS / fft->n_samples] =
            MAX(peaks[2 * i * N_BLOCKS / fft->n_samples], fabs(fft->samples[i]));
    double limit = dropout_ratio * qp_quantile(peaks, N_BLOCKS, 0.25);
    *is_unsettled |= fmax(peaks[0], peaks[N_BLOCKS - 1]) > limit + own_floor * sqrt(all);
    return odd < most_unlike * all &&
           qp_quantile(peaks + 1, N_BLOCKS - 2, 1) < limit + least_dropout * sqrt(all);
}

char *qp_synchronous_lock(QpSession *session, size_t step, gboolean *is_unsettled)
{
    QpSync *sync = &session->sync;
    double middle = (double)session->take->places[step].measured_first,
           place = sync->offset + sync->ratio * middle, marks_ratio = sync->ratio;
    if (fabs(sync->ratio - 1) < near_unity)
        sync->ratio = 1;
    for (int round = 0; round < N_ROUNDS; round++) {
        sync->offset = place - sync->ratio * middle;
        g_autoptr(QpFft) first = qp_synchronous_spectrum(session, step, 0, 0);
        g_autoptr(QpFft) second = qp_synchronous_spectrum(session, step, 0, 1);
        double doubt = 0, drift = measure_drift(first, second, &doubt);
        if (fabs(drift) < fmax(least_drift, (sync->ratio == 1 ? 4 : 0.5) * doubt) ||
            !(fabs(drift) < 100))
            break;
        sync->ratio *= 1 - drift / (double)first->n_samples;
    }
    session->clock_ppm = 1e6 * (session->reply_rate_hz / session->rate_hz / sync->ratio - 1);
    double top_share = fmin(session->settings.band_edge_hz / session->rate_hz, 0.45 * sync->ratio);
    for (unsigned i = 0; i < 2 * session->n_channels; i++) {
        g_autoptr(QpFft) fft = qp_synchronous_spectrum(session, step, i / 2, i % 2);
        if (!repeats(fft, top_share, is_unsettled))
            return QP_C_LOCALE_PRINTF(
                _("The stimulus did not repeat exactly on channel %u: there was "
                  "a dropout, or the speed is not steady, or there is too much noise."),
                i / 2 + 1);
    }
    /* Frames lost outside the step leave it whole, but leave no one delay. */
    double slip = (marks_ratio - sync->ratio) * (double)session->take->n_frames;
    if (!isnan(session->reply.origin) &&
        fabs(slip) > fmax(0.7, least_slip_s * session->reply_rate_hz))
        return QP_C_LOCALE_PRINTF(_("The latency slipped by %+.0f frames."), slip);
    return NULL;
}
