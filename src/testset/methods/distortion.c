/* IEC 61606-3 §6.2.2 and §6.3.1.2: distortion at high levels. */
#include "analysis/spectrum/third_octave.h"
#include "analysis/tone/lines.h"
#include "base/warning.h"
#include "signal/types.h"
#include "testset/methods/procedures.h"

static const double lowest_dbfs = -80, level_step_db = 10, overload_db = 3;
/* Below this, a coarse quantiser may give a sample only now and then. */
static const double lowest_validated_dbfs = -65;
/* Of the upper of two tones against the lower. */
static const double faintest_twin_db = -20;
/* Hum is sought up to this harmonic of the mains. */
static const double highest_mains_order = 15;
/* What lies this far from a tone stands for what its sidebands' bands hold without it. */
static const double beyond_sidebands_hz[2] = {600, 900};

/* Any other steady tone is spurious, but hum is not (§6.2.4.6, note 1): it only hides what is. */
static void read_spurious(QpSession *session, unsigned c, const QpPower *power,
                          const QpToneReading *reading)
{
    double hz = reading->spurious_hz;
    gboolean is_bound = reading->spurious.is_noise;
    if (!is_bound && !isnan(hz))
        is_bound = qp_is_mains_harmonic(hz, highest_mains_order)
                       ? qp_response_products(session, c, power, &hz, 1).is_noise
                       : qp_selective(power, hz).is_noise;
    QpFinding *finding = qp_session_finding(session, "spurious", c);
    qp_finding_set(finding, reading->spurious.db, is_bound);
    qp_finding_add_detail(finding, "frequency_hz", hz);
}

static void read_harmonics(QpSession *session, unsigned c, const QpPower *power,
                           const QpToneReading *reading)
{
    double hz[QP_MAX_HARMONICS];
    for (unsigned i = 0; i < reading->n_harmonics; i++) {
        hz[i] = fmin((i + 2) * reading->frequency_hz, qp_response_band_edge_hz(session));
        QpComponent one = qp_response_products(session, c, power, &hz[i], 1);
        qp_finding_add_point(qp_session_finding(session, "harmonics", c), i + 2,
                             one.db - reading->level_dbfs, one.is_noise);
    }
    QpComponent sum = qp_response_products(session, c, power, hz, reading->n_harmonics);
    qp_finding_set(qp_session_finding(session, "thd", c),
                   sum.is_noise ? fmax(reading->thd.db, sum.db - reading->level_dbfs)
                                : reading->thd.db,
                   sum.is_noise || reading->thd.is_noise);
}

static void read_distortion(QpSession *session, unsigned c)
{
    double hz = session->settings.frequency_hz;
    g_autofree QpPower *power = qp_response_tone_power(session, 0, c, hz);
    QpToneReading reading;
    qp_response_read_power(session, power, hz, QP_WEIGHTING_NONE, &reading);
    qp_finding_set(qp_session_finding(session, "thdn", c), reading.thdn_db,
                   reading.thdn_db < QP_FAINTEST_DBFS);
    qp_finding_add_detail(qp_session_finding(session, "thdn", c), "level_dbfs", reading.level_dbfs);
    read_spurious(session, c, power, &reading);
    read_harmonics(session, c, power, &reading);
}

void qp_test_distortion(QpSession *session)
{
    QpStep step =
        qp_tone_step(session, session->settings.frequency_hz, session->settings.maximal_dbfs, 1.5);
    step.seconds = fmax(step.seconds, QP_CYCLES_FOR_HARMONICS / session->settings.frequency_hz);
    if (!qp_session_play(session, &step, 1))
        return;
    for (unsigned c = 0; c < session->n_channels; c++)
        read_distortion(session, c);
    if (2 * session->settings.frequency_hz <= qp_response_band_edge_hz(session))
        return;
    const char *reason = N_("The tone has no harmonic within the band. Use a lower frequency.");
    qp_result_void(qp_session_result(session, "thd"), QP_SKIPPED, reason);
    qp_result_void(qp_session_result(session, "harmonics"), QP_SKIPPED, reason);
}

static double response_thdn_db(QpSession *session, size_t step, unsigned channel)
{
    QpToneReading reading;
    qp_response_reading(session, step, channel, session->take->steps[step].drives[channel].hz[0],
                        QP_WEIGHTING_NONE, &reading);
    return reading.thdn_db;
}

void qp_add_thdn_point(QpSession *session, const char *id, size_t step, unsigned channel, double x)
{
    QpFinding *finding = qp_session_finding(session, id, channel);
    gboolean is_bound = !qp_response_tone_passes(session, step, channel, 0);
    qp_finding_add_point(finding, x, response_thdn_db(session, step, channel), is_bound);
    finding->warnings |= is_bound ? QP_WARNING_NOISE_LIMITED : 0;
}

void qp_test_distortion_by_frequency(QpSession *session)
{
    const QpTestSettings *settings = &session->settings;
    g_autoptr(GArray) steps =
        qp_sweep_steps(session, fmax(settings->lowest_hz, QP_LOWEST_BAND_HZ),
                       settings->band_edge_hz, 1, settings->maximal_dbfs, 0.7);
    if (!qp_play_all(session, steps))
        return;
    for (unsigned i = 0; i < steps->len; i++) {
        double hz = qp_step_at(steps, i)->drives->hz[0];
        for (unsigned c = 0; c < session->n_channels && qp_response_carries(session, hz); c++)
            qp_add_thdn_point(session, "thdn-frequency", i, c, hz);
    }
}

void qp_test_distortion_by_level(QpSession *session)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(QpStep));
    double top_dbfs = fmin(0, session->highest_dbfs);
    for (int i = 0; lowest_dbfs + (i - 1) * level_step_db < top_dbfs; i++) {
        double level_dbfs = fmin(lowest_dbfs + i * level_step_db, top_dbfs);
        QpStep step = qp_tone_step(session, session->settings.frequency_hz, level_dbfs, 0.7);
        step.flags = level_dbfs == 0                      ? QP_STEP_MAY_CLIP
                     : level_dbfs < lowest_validated_dbfs ? QP_STEP_MAY_BE_ROUGH
                                                          : 0;
        g_array_append_val(steps, step);
    }
    if (!qp_play_all(session, steps))
        return;
    for (unsigned i = 0; i < steps->len; i++)
        for (unsigned c = 0; c < session->n_channels; c++)
            qp_add_thdn_point(session, "thdn-level", i, c,
                              fmin(lowest_dbfs + i * level_step_db, top_dbfs));
}

/* Products are relative to the tone that `reference` counts from 0. */
static void test_twin(QpSession *session, const char *id, QpTwinTone twin, int reference,
                      const double *products_hz, size_t n_products)
{
    double gain = qp_gain(session->settings.maximal_dbfs);
    QpStep step = qp_step_of(
        session,
        (QpDrive){{twin.hz[0], twin.hz[1]}, {gain * twin.share[0], gain * twin.share[1]}, NULL, 0},
        1.2);
    step.seconds = fmax(step.seconds, 0.6);
    if (!qp_session_play(session, &step, 1))
        return;
    for (unsigned c = 0; c < session->n_channels; c++) {
        g_autofree QpPower *power = qp_response_power(session, 0, c, 1);
        double tilt_db = qp_selective(power, twin.hz[1]).db - qp_selective(power, twin.hz[0]).db -
                         qp_db(twin.share[1] / twin.share[0]);
        if (tilt_db < faintest_twin_db || !qp_response_tone_passes(session, 0, c, 1))
            qp_skip_for_band(session, c, twin.hz[1]);
        else if (twin.hz[0] > twin.hz[1] / 2 && !qp_response_tone_passes(session, 0, c, 0))
            qp_skip_for_band(session, c, twin.hz[0]);
        QpComponent sum = qp_response_products(session, c, power, products_hz, n_products);
        qp_finding_set(qp_session_finding(session, id, c),
                       sum.db - qp_selective(power, twin.hz[reference]).db, sum.is_noise);
    }
}

void qp_test_close_tones(QpSession *session)
{
    double apart_hz = qp_close_twin.hz[1] - qp_close_twin.hz[0],
           top_hz = session->settings.band_edge_hz;
    QpTwinTone twin = {{top_hz - apart_hz, top_hz},
                       {qp_close_twin.share[0], qp_close_twin.share[1]}};
    if (top_hz <= 3 * apart_hz)
        qp_session_void(session, QP_SKIPPED,
                        _("The band is too narrow for two tones 2 kHz apart and their products."));
    else
        test_twin(session, "imd-close", twin, 0, (double[]){apart_hz, top_hz - 2 * apart_hz}, 2);
}

void qp_test_spread_tones(QpSession *session)
{
    double low = qp_spread_twin.hz[0], high = qp_spread_twin.hz[1];
    if (high + 2 * low > session->settings.band_edge_hz)
        qp_session_void(session, QP_SKIPPED, _("The band is too narrow for a tone of %.0f Hz."),
                        high);
    else
        test_twin(session, "imd-spread", qp_spread_twin, 1,
                  (double[]){high - 2 * low, high - low, high + low, high + 2 * low}, 4);
}

/* The mean power in a hertz of the two bands that lie this far to either side of a tone. */
static double sideband_density(const QpPower *power, double hz, double near_hz, double far_hz)
{
    return (qp_power_band(power, hz - far_hz, hz - near_hz, QP_WEIGHTING_NONE) +
            qp_power_band(power, hz + near_hz, hz + far_hz, QP_WEIGHTING_NONE)) /
           (far_hz - near_hz);
}

void qp_test_modulation_products(QpSession *session)
{
    double hz = 0.4999 * session->settings.band_edge_hz;
    QpStep step = qp_tone_step(session, hz, fmin(-5, session->highest_dbfs), 2);
    step.seconds = fmax(step.seconds, 0.5);
    if (!qp_session_play(session, &step, 1))
        return;
    for (unsigned c = 0; c < session->n_channels; c++) {
        g_autofree QpPower *power = qp_response_power(session, 0, c, 1);
        double tone_dbfs = qp_selective(power, hz).db;
        if (!qp_response_tone_passes(session, 0, c, 0))
            qp_skip_for_band(session, c, hz);
        double idle = sideband_density(power, hz, beyond_sidebands_hz[0], beyond_sidebands_hz[1]);
        for (int band = qp_third_at(50); band <= qp_third_at(500); band++) {
            double near_hz = qp_third_low_hz(band), far_hz = qp_third_high_hz(band);
            QpComponent sum =
                qp_component_of(sideband_density(power, hz, near_hz, far_hz) * (far_hz - near_hz),
                                idle * (far_hz - near_hz));
            qp_finding_add_point(qp_session_finding(session, "modulation-products", c),
                                 qp_third_centre_hz(band), sum.db - tone_dbfs, sum.is_noise);
        }
    }
}

void qp_test_overload(QpSession *session)
{
    QpStep steps[] = {qp_tone_step(session, session->settings.frequency_hz, -overload_db, 0.7),
                      qp_tone_step(session, session->settings.frequency_hz, overload_db, 0.7)};
    steps[1].flags = QP_STEP_MAY_CLIP;
    if (!qp_session_play(session, steps, G_N_ELEMENTS(steps)))
        return;
    for (unsigned c = 0; c < session->n_channels; c++) {
        QpFinding *finding = qp_session_finding(session, "overload", c);
        double under_db = response_thdn_db(session, 0, c),
               over_db = response_thdn_db(session, 1, c);
        finding->value = over_db - under_db;
        qp_finding_add_detail(finding, "thdn_over_db", over_db);
        qp_finding_add_detail(finding, "thdn_under_db", under_db);
    }
}
