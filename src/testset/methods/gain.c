/* IEC 61606-3 §6.2.1: gain, its stability, the response by stepped tones, and polarity. */
#include "base/warning.h"
#include "dsp/statistics.h"
#include "testset/methods/procedures.h"

static const double stability_s = 3600, longest_reading_s = 5;
static const double level_tolerance_db = 0.25; /* §5.6.3.4 */
/* Lower down, coupling capacitors turn the phase. */
static const double lowest_burst_hz = 500;

enum {
    READINGS_PER_TAKE = 6,
    N_BURSTS = 3,
    BURST_CYCLES = 5,
    PERIOD_CYCLES = 25
};

void qp_test_gain(QpSession *session)
{
    QpStep step =
        qp_tone_step(session, session->settings.frequency_hz, session->settings.normal_dbfs, 0.5);
    if (!qp_session_play(session, &step, 1))
        return;
    double gains_db[QP_MAX_CHANNELS], spread_db = qp_response_gains(session, 0, gains_db);
    for (unsigned c = 0; c < session->n_channels; c++) {
        qp_session_finding(session, "gain", c)->value = gains_db[c];
        qp_session_finding(session, "gain-balance", c)->value = spread_db;
    }
}

static void take_range(QpFinding *finding)
{
    qp_finding_take_worst(finding, QP_WORST_LOWEST);
    double lowest_db = finding->value;
    qp_finding_take_worst(finding, QP_WORST_HIGHEST);
    finding->value -= lowest_db;
}

void qp_test_stability(QpSession *session)
{
    const QpTestSettings *settings = &session->settings;
    double total_s = settings->duration_s > 0 ? settings->duration_s : stability_s, done_s = 0;
    QpStep steps[READINGS_PER_TAKE];
    for (size_t i = 0; i < READINGS_PER_TAKE; i++) {
        steps[i] = qp_tone_step(session, settings->frequency_hz, settings->normal_dbfs, 0);
        steps[i].seconds = CLAMP(total_s / READINGS_PER_TAKE, 1, longest_reading_s);
        steps[i].flags = QP_STEP_MAY_DRIFT;
    }
    while (done_s < total_s) {
        if (!qp_session_play(session, steps, READINGS_PER_TAKE))
            return;
        for (size_t i = 0; i < READINGS_PER_TAKE; i++) {
            double gains_db[QP_MAX_CHANNELS];
            double time_s = done_s +
                            (double)session->take->places[i].measured_first / session->rate_hz +
                            steps[i].seconds / 2;
            qp_response_gains(session, i, gains_db);
            for (unsigned c = 0; c < session->n_channels; c++)
                qp_finding_add_point(qp_session_finding(session, "gain-stability", c), time_s,
                                     gains_db[c], FALSE);
        }
        done_s += (double)session->take->n_frames / session->rate_hz;
    }
    for (unsigned c = 0; c < session->n_channels; c++)
        take_range(qp_session_finding(session, "gain-stability", c));
    session->warnings |= total_s < stability_s ? QP_WARNING_SHORT : 0;
}

static void read_response(QpSession *session, const GArray *steps, unsigned c)
{
    QpFinding *response = qp_session_finding(session, "frequency-response", c);
    double reference_db = NAN, distance = INFINITY;
    for (unsigned i = 0; i < steps->len; i++) {
        double hz = qp_step_at(steps, i)->drives->hz[0];
        if (!qp_response_carries(session, hz))
            break;
        double doubt_db = 0;
        QpComponent level = qp_response_level(session, i, c, hz, &doubt_db);
        if (level.db < QP_FAINTEST_DBFS)
            level = (QpComponent){QP_FAINTEST_DBFS, TRUE};
        qp_finding_add_point(response, hz, level.db, level.is_noise);
        if (level.is_noise || doubt_db > level_tolerance_db)
            response->warnings |= QP_WARNING_NOISE_LIMITED;
        if (fabs(hz - session->settings.frequency_hz) < distance) {
            distance = fabs(hz - session->settings.frequency_hz);
            reference_db = level.db;
        }
    }
    for (unsigned i = 0; i < response->points->len; i++)
        g_array_index(response->points, QpPoint, i).y -= reference_db;
}

static gboolean has_phase(QpSession *session, unsigned c, unsigned step)
{
    const GArray *levels = qp_session_finding(session, "frequency-response", c)->points;
    return step < levels->len && !g_array_index(levels, QpPoint, step).is_bound;
}

/* A delay may turn the phase by many cycles from one tone to the next, so the slope so far tells
 * which turn is meant. The median of three slopes passes over the jump at a notch. */
static void read_channel_phase(QpSession *session, const GArray *steps, unsigned c)
{
    double degrees = 0, last_hz = 0, slopes[3] = {0};
    for (unsigned i = 0, n = 0; i < steps->len; i++) {
        if (!has_phase(session, 0, i) || !has_phase(session, c, i))
            continue;
        double hz = qp_step_at(steps, i)->drives->hz[0];
        double complex first = qp_response_phasor(session, i, 0, hz);
        double now = c ? 180 / M_PI * carg(qp_response_phasor(session, i, c, hz) * conj(first)) : 0;
        double turn = qp_median(slopes, G_N_ELEMENTS(slopes)) * (hz - last_hz);
        turn += remainder(now - degrees - turn, 360);
        slopes[n++ % G_N_ELEMENTS(slopes)] = last_hz > 0 ? turn / (hz - last_hz) : 0;
        degrees += turn;
        last_hz = hz;
        qp_finding_add_point(qp_session_finding(session, "channel-phase", c), hz, degrees, FALSE);
    }
}

void qp_test_response(QpSession *session)
{
    const QpTestSettings *settings = &session->settings;
    g_autoptr(GArray) steps = qp_sweep_steps(session, settings->lowest_hz, settings->band_edge_hz,
                                             3, settings->normal_dbfs, 0.15);
    if (!qp_play_all(session, steps))
        return;
    for (unsigned c = 0; c < session->n_channels; c++)
        read_response(session, steps, c);
    for (unsigned c = 0; c < session->n_channels && session->n_channels > 1; c++)
        read_channel_phase(session, steps, c);
}

/* The burst's correlation has crests half a cycle apart, and the highest has the polarity's sign.
 * 0 if the two signs are too near to tell apart, as they are at 90° of phase shift. */
static double polarity_of(const double *samples, double cycle_frames)
{
    size_t n_burst = (size_t)(BURST_CYCLES * cycle_frames);
    g_autofree double *burst = g_new(double, n_burst);
    for (size_t i = 0; i < n_burst; i++)
        burst[i] = sin(2 * M_PI * (double)i / cycle_frames);
    double crests[2] = {0}, before = 0, here = 0;
    for (size_t lag = 0; (double)lag < PERIOD_CYCLES * cycle_frames; lag++) {
        double after = 0;
        for (size_t i = 0; i < n_burst; i++)
            after += burst[i] * samples[lag + i];
        if (lag >= 2 && fabs(here) > fabs(before) && fabs(here) >= fabs(after))
            crests[here < 0] =
                fmax(crests[here < 0], fabs(here + (after - before) * (after - before) /
                                                       (8 * (2 * here - before - after))));
        before = here;
        here = after;
    }
    return fabs(crests[0] - crests[1]) <= 0.02 * crests[0] ? 0 : crests[0] > crests[1] ? 1 : -1;
}

/* Each burst is sought in the period that has it in the middle. 0 unless they all agree. */
static double agreed_polarity(const double *samples, double cycle_frames)
{
    double sum = 0;
    for (int i = 0; i < N_BURSTS; i++)
        sum +=
            polarity_of(samples + (size_t)((i + 0.5) * PERIOD_CYCLES * cycle_frames), cycle_frames);
    return trunc(sum / N_BURSTS);
}

void qp_test_polarity(QpSession *session)
{
    double hz =
        CLAMP(session->settings.frequency_hz, lowest_burst_hz, session->settings.band_edge_hz / 2);
    double cycle_frames = session->rate_hz / hz;
    size_t n_table = (size_t)round(PERIOD_CYCLES * cycle_frames);
    g_autofree double *table = g_new0(double, n_table);
    for (size_t i = 0; (double)i < BURST_CYCLES * cycle_frames; i++)
        table[i] = sin(2 * M_PI * (double)i / cycle_frames);
    QpStep step = qp_step_of(session,
                             (QpDrive){.gain = {qp_gain(session->settings.normal_dbfs)},
                                       .table = table,
                                       .n_table = n_table},
                             0);
    step.seconds = (N_BURSTS + 1) * PERIOD_CYCLES / hz;
    if (!qp_session_play(session, &step, 1) || !session->reply.capture)
        return;
    for (unsigned c = 0; c < session->n_channels; c++) {
        size_t n = 0;
        g_autofree double *samples = qp_response_samples(session, 0, c, &n);
        double polarity = agreed_polarity(samples, qp_response_rate_hz(session) / hz);
        qp_session_finding(session, "polarity", c)->value = polarity;
        if (polarity == 0)
            qp_session_void_channel(
                session, c, QP_INVALID,
                _("Channel %u has no clear polarity: it shifts the bursts by about "
                  "90°, or it spoilt one."),
                c + 1);
    }
}
