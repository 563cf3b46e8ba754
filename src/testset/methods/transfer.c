/* IEC 61606-3 §6.2.1.2: phase, group delay and delay, from periodic pseudo-random noise. */
#include "base/warning.h"
#include "dsp/statistics.h"
#include "signal/random.h"
#include "testset/methods/procedures.h"
#include "testset/synchronous_fft.h"

static const double least_period_s = 0.6;
/* The noise is pink above this, and white below. It reaches a little beyond the band. */
static const double corner_hz = 50, beyond = 1.03;
/* A point is a line fitted over this share of its frequency to either side. */
static const double fit_share = 0.03;
static const double faintest_response = 0.01;
/* Hum and noise may move a phase by this much, and a group delay by this share of a cycle. */
static const double most_degrees = 1, most_cycles = 0.01;

/* The response at the even bins: index i is bin 2 i, and index 0 is unused. */
typedef struct {
    size_t n;
    double step_hz;
    double *radians; /* a frame */
    double complex *sent, *response;
    double *phase;
    double *doubt; /* how far what does not repeat may have moved that */
} Transfer;

static void clear_transfer(Transfer *transfer)
{
    g_free(transfer->radians);
    g_free(transfer->sent);
    g_free(transfer->response);
    g_free(transfer->phase);
    g_free(transfer->doubt);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Transfer, clear_transfer)

/* Leaves the table in the transform's samples, with a peak of 1. */
static Transfer make_noise(const QpSession *session, QpFft *fft)
{
    double step_hz = 2.0 * session->rate_hz / (double)fft->n_samples;
    size_t n =
        (size_t)(fmin(beyond * session->settings.band_edge_hz, 0.46 * session->rate_hz) / step_hz);
    Transfer transfer = {n,
                         step_hz,
                         g_new0(double, n),
                         g_new0(double complex, n),
                         g_new0(double complex, n),
                         g_new0(double, n),
                         g_new0(double, n)};
    for (size_t i = 1; i < n; i++) {
        double turns = qp_random_at(QP_RANDOM_NOISE, 0, i).first;
        transfer.radians[i] = 4 * M_PI * (double)i / (double)fft->n_samples;
        fft->bins[2 * i] = transfer.sent[i] =
            cexp(2 * M_PI * I * turns) / sqrt(fmax((double)i * step_hz, corner_hz));
    }
    qp_fft_inverse(fft);
    double peak = qp_peak(fft->samples, fft->n_samples);
    for (size_t i = 0; i < fft->n_samples; i++)
        fft->samples[i] /= peak;
    return transfer;
}

/* The odd bins hold none of the stimulus, and neither does the difference between the periods. */
static double doubt_at(const QpPeriods *periods, size_t k)
{
    const double complex *first = periods->first->bins, *second = periods->second->bins;
    double beside = (cabs(first[k - 1] + second[k - 1]) + cabs(first[k + 1] + second[k + 1])) / 2;
    return fmax(beside, cabs(first[k] - second[k])) / cabs(first[k] + second[k]);
}

/* Sets the response, and returns the delay in frames at the correlation's peak. */
static double find_delay(QpSession *session, unsigned c, Transfer *transfer)
{
    g_auto(QpPeriods) periods = qp_synchronous_periods(session, 0, c);
    QpFft *fft = periods.first, *second = periods.second;
    for (size_t i = 1; i < transfer->n; i++)
        transfer->response[i] = (double)i * transfer->step_hz < 0.461 * qp_response_rate_hz(session)
                                    ? (fft->bins[2 * i] + second->bins[2 * i]) / transfer->sent[i]
                                    : 0;
    for (size_t i = 1; i < transfer->n; i++)
        transfer->doubt[i] = doubt_at(&periods, 2 * i);
    for (size_t k = 0; k < fft->n_bins; k++)
        fft->bins[k] = k % 2 == 0 && k / 2 < transfer->n ? transfer->response[k / 2] : 0;
    qp_fft_inverse(fft);
    size_t top = 0, n_half = fft->n_samples / 2;
    for (size_t i = 0; i < n_half; i++)
        top = fabs(fft->samples[i]) > fabs(fft->samples[top]) ? i : top;
    return qp_correlation_peak(transfer->radians, transfer->response, transfer->n,
                               remainder((double)top, (double)n_half));
}

/* Without the delay, and unwrapped from the reference outwards. */
static void unwrap(Transfer *transfer, size_t reference, double delay)
{
    transfer->phase[reference] = 0;
    for (int way = -1; way <= 1; way += 2)
        for (size_t i = reference + way; i > 0 && i < transfer->n; i += way) {
            double complex change = transfer->response[i] * conj(transfer->response[i - way]);
            transfer->phase[i] = transfer->phase[i - way] +
                                 carg(change * cexp(I * transfer->radians[1] * delay * way));
        }
}

/* The phase at one place, and its slope for each index. */
typedef struct {
    double radians, slope;
    double radians_doubt, slope_doubt;
} Fit;

/* A parabola through three values of phase times frequency, which is exact both for a delay and for
 * the 1/f of a coupling capacitor. */
static Fit fit_parabola(const Transfer *transfer, size_t i, double place)
{
    const double *phase = transfer->phase, *doubt = transfer->doubt;
    double x = (double)i, away = place - x;
    double below = (x - 1) * phase[i - 1], middle = x * phase[i], above = (x + 1) * phase[i + 1];
    double slope = (above - below) / 2, bend = above - 2 * middle + below;
    double radians = (middle + away * (slope + away * bend / 2)) / place;
    return (Fit){radians, (slope + away * bend - radians) / place, 3 * doubt[i],
                 (doubt[i - 1] + doubt[i + 1]) / 2};
}

static size_t index_near(const Transfer *transfer, double place)
{
    return (size_t)CLAMP(round(place), 2, (double)transfer->n - 2);
}

static Fit fit_at(const Transfer *transfer, double place)
{
    size_t i = index_near(transfer, place);
    size_t reach = MIN((size_t)(fit_share * (double)i), transfer->n - 1 - i);
    while (reach > 1 && transfer->response[i + reach] == 0)
        reach--;
    if (reach <= 1)
        return fit_parabola(transfer, i, place);
    double sum = 0, moment = 0, spread = 0, noise = 0;
    for (size_t k = i - reach; k <= i + reach; k++) {
        double away = (double)k - (double)i;
        sum += transfer->phase[k];
        moment += away * transfer->phase[k];
        spread += away * away;
        noise += pow(2 * transfer->doubt[k], 2) / (double)(2 * reach + 1);
    }
    return (Fit){sum / (double)(2 * reach + 1) + moment / spread * (place - (double)i),
                 moment / spread, sqrt(noise / (double)(2 * reach + 1)), sqrt(noise / spread)};
}

/* The curve's ends are those of the band, and its other points lie on bins. */
static void read_phase(QpSession *session, unsigned c, Transfer *transfer, double delay)
{
    const QpTestSettings *settings = &session->settings;
    double step_hz = transfer->step_hz, before_hz = 0;
    size_t reference = index_near(transfer, settings->frequency_hz / step_hz);
    unwrap(transfer, reference, delay);
    Fit normal = fit_at(transfer, (double)reference);
    QpFinding *phase = qp_session_finding(session, "phase-response", c);
    QpFinding *group = qp_session_finding(session, "group-delay", c);
    g_autoptr(GArray) sweep =
        qp_sweep(session, fmax(settings->lowest_hz, step_hz), settings->band_edge_hz, 3);
    for (unsigned p = 0; p < sweep->len; p++) {
        double hz = g_array_index(sweep, double, p);
        size_t i = index_near(transfer, hz / step_hz);
        hz = p == 0 || p + 1 == sweep->len ? hz : fmin((double)i * step_hz, settings->band_edge_hz);
        if (hz <= before_hz || !(cabs(transfer->response[i + 1]) >
                                 faintest_response * cabs(transfer->response[reference])))
            continue;
        before_hz = hz;
        Fit fit = fit_at(transfer, hz / step_hz);
        double degrees = 180 / M_PI * (fit.radians - normal.radians);
        qp_finding_add_point(phase, hz, degrees, FALSE);
        if (180 / M_PI * fit.radians_doubt > most_degrees)
            phase->warnings |= QP_WARNING_NOISE_LIMITED;
        if (fit.slope_doubt * hz / step_hz > 2 * M_PI * most_cycles)
            group->warnings |= QP_WARNING_NOISE_LIMITED;
        qp_finding_add_point(group, hz, -1000 * (fit.slope - normal.slope) / (2 * M_PI * step_hz),
                             FALSE);
        QpPoint phase_delay = {hz, -1000 * degrees / 360 / hz, FALSE};
        g_array_append_val(group->other_points, phase_delay);
    }
}

void qp_test_transfer(QpSession *session)
{
    g_autoptr(QpFft) noise =
        qp_fft_new((size_t)1 << g_bit_storage((gulong)(least_period_s * session->rate_hz)));
    g_auto(Transfer) transfer = make_noise(session, noise);
    QpStep step =
        qp_periodic_step(session, (QpDrive){.gain = {qp_gain(session->settings.normal_dbfs)},
                                            .table = noise->samples,
                                            .n_table = noise->n_samples});
    if (!qp_session_play(session, &step, 1) || !session->reply.capture)
        return;
    qp_session_result(session, "group-delay")->other_key = g_intern_static_string("phase_delay_ms");
    for (unsigned c = 0; c < session->n_channels; c++) {
        double delay = find_delay(session, c, &transfer);
        double capture_frames =
            qp_synchronous_start(session, 0) - session->reply.origin +
            session->sync.ratio * (delay - (double)session->take->places->measured_first);
        QpFinding *finding = qp_session_finding(session, "delay", c);
        finding->value = 1000 * capture_frames / session->reply_rate_hz;
        qp_finding_add_detail(finding, "frames", capture_frames);
        read_phase(session, c, &transfer, delay);
    }
}
