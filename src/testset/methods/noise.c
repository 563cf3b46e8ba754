/* IEC 61606-3 §6.2.3 and §6.2.4.6: noise and hum. */
#include "analysis/spectrum/third_octave.h"
#include "testset/methods/procedures.h"

/* A lobe is then 10 Hz wide, which parts 50 Hz from 60 Hz. */
static const double record_s = 2;

enum {
    N_MAINS_LISTED = 6,
    N_MAINS_SUMMED = 5
};

void qp_test_idle(QpSession *session)
{
    QpStep step = qp_step_of(session, (QpDrive){0}, 4);
    if (!qp_session_play(session, &step, 1))
        return;
    double edge_hz = qp_response_band_edge_hz(session), top_hz = qp_response_rate_hz(session) / 2;
    for (unsigned c = 0; c < session->n_channels; c++) {
        g_autofree QpPower *power = qp_response_power(session, 0, c, record_s);
        QpFinding *noise = qp_session_finding(session, "idle-noise", c);
        noise->value =
            qp_power_db(qp_power_band(power, QP_LOWEST_BAND_HZ, edge_hz, QP_WEIGHTING_CCIR_RMS));
        qp_finding_add_detail(
            noise, "unweighted_dbfs",
            qp_power_db(qp_power_band(power, QP_LOWEST_BAND_HZ, edge_hz, QP_WEIGHTING_NONE)));
        qp_finding_add_detail(
            noise, "a_weighted_dbfs",
            qp_power_db(qp_power_band(power, QP_LOWEST_BAND_HZ, edge_hz, QP_WEIGHTING_A)));
        for (int band = qp_third_at(QP_LOWEST_BAND_HZ); qp_third_centre_hz(band) <= edge_hz;
             band++) {
            qp_finding_add_point(qp_session_finding(session, "idle-spectrum", c),
                                 qp_third_centre_hz(band), qp_power_db(qp_third_power(power, band)),
                                 FALSE);
        }
        /* The standard asks for the top band even where half the rate cuts it. */
        if (qp_third_centre_hz(qp_third_below(top_hz) + 1) <= edge_hz)
            qp_finding_add_detail(qp_session_finding(session, "idle-spectrum", c), "highest_hz",
                                  session->reply_rate_hz / 2);
        QpFinding *outside = qp_session_finding(session, "out-of-band-noise", c);
        outside->value = qp_power_db(qp_power_band(power, edge_hz, top_hz, QP_WEIGHTING_NONE));
        qp_finding_add_detail(outside, "highest_hz", session->reply_rate_hz / 2);
    }
    if (top_hz < 1.05 * edge_hz)
        qp_result_void(qp_session_result(session, "out-of-band-noise"), QP_SKIPPED,
                       N_("What came back has nothing above the band. Record at a higher rate."));
}

void qp_test_dynamic_range(QpSession *session)
{
    QpStep step = qp_tone_step(session, session->settings.frequency_hz, -60, 1.5);
    if (!qp_session_play(session, &step, 1))
        return;
    for (unsigned c = 0; c < session->n_channels; c++) {
        QpToneReading reading;
        qp_response_reading(session, 0, c, session->settings.frequency_hz, QP_WEIGHTING_CCIR_RMS,
                            &reading);
        qp_finding_set(qp_session_finding(session, "dynamic-range", c),
                       -fmax(reading.residual_dbfs, QP_FAINTEST_DBFS),
                       reading.residual_dbfs < QP_FAINTEST_DBFS);
    }
}

static QpComponent family(const QpPower *power, double mains_hz)
{
    double hz[N_MAINS_SUMMED];
    for (size_t i = 0; i < N_MAINS_SUMMED; i++)
        hz[i] = (double)(i + 1) * mains_hz;
    return qp_selective_sum(power, hz, N_MAINS_SUMMED);
}

void qp_test_mains(QpSession *session)
{
    QpStep step = qp_step_of(session, (QpDrive){0}, record_s);
    step.seconds = fmax(step.seconds, record_s);
    step.flags = QP_STEP_DITHERS_ZERO;
    if (!qp_session_play(session, &step, 1))
        return;
    for (unsigned c = 0; c < session->n_channels; c++) {
        g_autofree QpPower *power = qp_response_power(session, 0, c, record_s);
        double mains_hz = family(power, 60).db > family(power, 50).db ? 60 : 50;
        QpComponent sum = family(power, mains_hz);
        QpFinding *finding = qp_session_finding(session, "mains", c);
        qp_finding_set(finding, sum.db, sum.is_noise);
        qp_finding_add_detail(finding, "mains_hz", sum.is_noise || isinf(sum.db) ? NAN : mains_hz);
        for (int i = 1; i <= N_MAINS_LISTED; i++) {
            QpComponent one = qp_selective(power, i * mains_hz);
            qp_finding_add_point(finding, i * mains_hz, one.db, one.is_noise);
        }
    }
}
