/* CCIR 468 noise and IEC 386 wow and flutter, as steps of a plan. */
#include "analysis/flutter/measurement.h"
#include "analysis/noise/meter.h"
#include "base/warning.h"
#include "testset/methods/procedures.h"

static const double flutter_hz = 3150;
/* The quasi-peak needle takes this long to rise. */
static const double rising_s = 1.5;

static void read_noise(QpSession *session, unsigned c)
{
    size_t n = 0;
    g_autofree double *samples = qp_response_samples(session, 0, c, &n);
    g_autoptr(QpNoiseMeter) meter =
        qp_noise_meter_new((unsigned)session->reply_rate_hz, 1, rising_s);
    qp_noise_meter_feed(meter, &(QpBlock){1, n, {samples}});
    const QpNoiseLevels *bands = qp_noise_meter_read(meter)->channels->bands;
    double weighted_dbfs = bands[QP_NOISE_WEIGHTED].highest_dbfs + session->settings.headroom_db;
    double flat_dbfs = bands[QP_NOISE_FLAT].highest_dbfs + session->settings.headroom_db;
    double alignment_dbfs = session->inputs ? qp_calibration_alignment_dbfs(session->inputs[c])
                                            : session->settings.alignment_dbfs;
    QpFinding *finding = qp_session_finding(session, "noise-468", c);
    finding->value = weighted_dbfs - alignment_dbfs;
    qp_finding_add_detail(finding, "weighted_dbfs", weighted_dbfs);
    qp_finding_add_detail(finding, "unweighted_dbq0s", flat_dbfs - alignment_dbfs);
}

void qp_test_noise_468(QpSession *session)
{
    QpStep step = qp_step_of(session, (QpDrive){0}, 5);
    step.seconds = fmax(step.seconds, 2 * rising_s);
    if (qp_session_play(session, &step, 1) && session->reply.capture)
        for (unsigned c = 0; c < session->n_channels; c++)
            read_noise(session, c);
}

static void read_flutter(QpSession *session, unsigned c)
{
    size_t n = 0;
    g_autofree double *samples = qp_response_samples(session, 0, c, &n);
    g_autoptr(QpFlutterMeasurement) measurement =
        qp_flutter_measurement_new((unsigned)session->reply_rate_hz, NULL, NULL);
    qp_flutter_measurement_feed(measurement, samples, n);
    QpFlutterFigures figures = qp_flutter_measurement_finish(measurement, flutter_hz);
    if (isnan(figures.carrier_hz))
        qp_session_void_channel(session, c, QP_INVALID,
                                _("Under 5 s of the tone on channel %u was free of dropouts."),
                                c + 1);
    QpFinding *finding = qp_session_finding(session, "flutter", c);
    qp_finding_set(finding, figures.bands[QP_BAND_WEIGHTED].two_sigma,
                   figures.bands[QP_BAND_WEIGHTED].is_noise);
    finding->warnings |= figures.warnings & ~QP_WARNING_NOISE_LIMITED;
    qp_finding_add_detail(finding, "quasi_peak_percent",
                          figures.bands[QP_BAND_WEIGHTED].quasi_peak);
    qp_finding_add_detail(finding, "rms_percent", figures.bands[QP_BAND_WEIGHTED].rms);
    qp_finding_add_detail(finding, "unweighted_percent",
                          figures.bands[QP_BAND_UNWEIGHTED].two_sigma);
    qp_finding_add_detail(finding, "speed_error_percent", figures.speed_error_percent);
    qp_finding_add_detail(finding, "drift_percent", figures.drift_percent);
}

void qp_test_flutter(QpSession *session)
{
    QpStep step = qp_tone_step(session, flutter_hz, session->settings.normal_dbfs, 12);
    step.seconds = fmax(step.seconds, 8.5);
    step.flags = QP_STEP_MAY_BE_ROUGH;
    if (qp_session_play(session, &step, 1) && session->reply.capture)
        for (unsigned c = 0; c < session->n_channels; c++)
            read_flutter(session, c);
}
