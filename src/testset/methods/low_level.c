/* IEC 61606-3 §6.2.2.9 and 11: gain and noise as a tone sinks into the floor. */
#include "analysis/spectrum/third_octave.h"
#include "base/warning.h"
#include "dsp/fft.h"
#include "dsp/sine_fit.h"
#include "testset/methods/procedures.h"

static const double lowest_dbfs = -140, lowest_validated_dbfs = -50;
static const double modulating_hz = 41, idle_s = 0.5;
/* The last tone is up to a step lower, and so 20 dB above a steady one in its own filter. */
static const double above_steady_db = 25;
/* Noise seldom spreads a dozen readings over more. */
static const double spread_deviations = 6.5;

/* Dithered silence, then the tone at falling levels, as far down as the word could need. */
static GArray *descent(const QpSession *session, double hz, double top_dbfs, double step_db,
                       double seconds)
{
    double bottom_dbfs =
        session->bits ? fmax(lowest_dbfs, -qp_db(2) * session->bits - 20) : lowest_dbfs;
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(QpStep));
    QpStep step = qp_step_of(session, (QpDrive){0}, seconds);
    step.flags = QP_STEP_DITHERS_ZERO;
    step.seconds = fmax(idle_s, QP_CYCLES_FOR_HARMONICS / hz);
    g_array_append_val(steps, step);
    for (int i = 0; top_dbfs - i * step_db >= bottom_dbfs; i++) {
        double level_dbfs = top_dbfs - i * step_db;
        step = qp_tone_step(session, hz, level_dbfs, seconds);
        step.flags = level_dbfs < lowest_validated_dbfs ? QP_STEP_MAY_BE_ROUGH : 0;
        if (level_dbfs <= session->highest_dbfs)
            g_array_append_val(steps, step);
    }
    return steps;
}

static double level_of(const GArray *steps, unsigned i)
{
    return round(100 * qp_db(qp_step_at(steps, i)->drives->gain[0])) / 100;
}

static double output_dbfs(QpSession *session, unsigned step, unsigned c)
{
    return fmax(qp_db(cabs(qp_response_phasor(session, step, c, session->settings.frequency_hz))),
                QP_FAINTEST_DBFS);
}

/* The clause's third octave decides where to stop, unless hum in the far narrower filter that takes
 * the level does so sooner. */
static double find_stop_dbfs(QpSession *session, const GArray *steps, unsigned c)
{
    const double deviations = 4;
    g_autofree QpPower *idle = qp_response_power(session, 0, c, 1);
    int band = qp_third_at(session->settings.frequency_hz);
    double noise = qp_third_power(idle, band);
    QpFinding *finding = qp_session_finding(session, "linearity", c);
    double scatter = noise / (qp_third_high_hz(band) - qp_third_low_hz(band)) *
                     QP_PHASOR_NOISE_BINS / qp_step_at(steps, 1)->seconds / 2;
    double in_filter =
        qp_bin_power(qp_response_phasor(session, 0, c, session->settings.frequency_hz));
    double steady =
        fmax(0, in_filter - 2 * qp_power_lobe_noise(idle, session->settings.frequency_hz));
    qp_finding_add_detail(finding, "scatter_dbfs", qp_power_db(scatter + steady / deviations));
    double noise_dbfs = fmax(qp_power_db(noise), QP_FAINTEST_DBFS) + 5;
    if (qp_power_db(steady) + above_steady_db < noise_dbfs)
        return noise_dbfs;
    finding->warnings |= QP_WARNING_NOISE_LIMITED;
    return qp_power_db(steady) + above_steady_db;
}

static void read_linearity(QpSession *session, const GArray *steps, unsigned c)
{
    QpFinding *finding = qp_session_finding(session, "linearity", c);
    double stop_dbfs = find_stop_dbfs(session, steps, c);
    double out_dbfs = INFINITY, first_db = NAN, worst_db = 0, worst_doubt_db = 0;
    unsigned i = 1;
    for (; i < steps->len && out_dbfs > stop_dbfs; i++) {
        out_dbfs = output_dbfs(session, i, c);
        QpPoint point = {level_of(steps, i), out_dbfs - level_of(steps, i),
                         out_dbfs == QP_FAINTEST_DBFS};
        g_array_prepend_val(finding->points, point);
        finding->warnings |= point.is_bound ? QP_WARNING_NOISE_LIMITED : 0;
        first_db = i == 1 ? point.y : first_db;
        if (fabs(point.y - first_db) > fabs(worst_db)) {
            worst_db = point.y - first_db;
            worst_doubt_db = point.is_bound ? INFINITY : qp_finding_doubt_db(finding, point);
        }
    }
    qp_finding_set(finding, worst_db, fabs(worst_db) < worst_doubt_db);
    if (i < steps->len && output_dbfs(session, i, c) > stop_dbfs + 10)
        qp_session_void_channel(session, c, QP_INVALID,
                                _("Channel %u lost the tone of %.0f dBFS, but not a fainter one."),
                                c + 1, level_of(steps, i - 1));
}

void qp_test_linearity(QpSession *session)
{
    g_autoptr(GArray) steps = descent(session, session->settings.frequency_hz, -5, 5, 0.5);
    if (qp_play_all(session, steps))
        for (unsigned c = 0; c < session->n_channels; c++)
            read_linearity(session, steps, c);
}

static void read_noise_modulation(QpSession *session, const GArray *steps, unsigned c)
{
    const double record_s = 0.35;
    double edge_hz = qp_response_band_edge_hz(session);
    g_autofree QpPower *idle = qp_response_power(session, 0, c, record_s);
    double idle_dbfs =
        qp_power_db(qp_power_band(idle, QP_LOWEST_BAND_HZ, edge_hz, QP_WEIGHTING_CCIR_RMS));
    g_autoptr(GPtrArray) spectra = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 1; i < steps->len; i++) {
        QpPower *power = qp_response_power(session, i, c, record_s);
        g_ptr_array_add(spectra, power);
        if (i > 1 && qp_power_db(qp_power_remove(power, modulating_hz).power) <= idle_dbfs)
            break;
    }
    for (int band = qp_third_at(200); qp_third_centre_hz(band) <= edge_hz; band++) {
        double low = INFINITY, high = 0;
        for (unsigned i = 0; i < spectra->len; i++) {
            double noise = qp_third_power(spectra->pdata[i], band) + qp_gain(2 * QP_FAINTEST_DBFS);
            low = fmin(low, noise);
            high = fmax(high, noise);
        }
        double scatter_db = spread_deviations * qp_power_db(M_E) /
                            sqrt((qp_third_high_hz(band) - qp_third_low_hz(band)) *
                                 (qp_step_at(steps, 1)->seconds - 0.7 * record_s));
        qp_finding_add_point(qp_session_finding(session, "noise-modulation", c),
                             qp_third_centre_hz(band), qp_power_db(high / low),
                             qp_power_db(high / low) < scatter_db);
    }
}

void qp_test_noise_modulation(QpSession *session)
{
    g_autoptr(GArray) steps = descent(session, modulating_hz, -40, 10, 2.5);

    if (qp_play_all(session, steps))
        for (unsigned c = 0; c < session->n_channels; c++)
            read_noise_modulation(session, steps, c);
}
