/* What several procedures build their stimuli from, and read them with. */
#include "base/warning.h"
#include "dsp/statistics.h"
#include "testset/methods/procedures.h"

/* A tone's lobe must clear DC and its second harmonic, and a high-pass filter must settle. */
static const double least_cycles = 14, settling_cycles = 3;

QpDrive qp_sine_drive(double hz, double level_dbfs)
{
    return (QpDrive){.hz = {hz}, .gain = {qp_gain(level_dbfs)}};
}

QpStep qp_step_of(const QpSession *session, QpDrive drive, double seconds)
{
    double asked_s = session->settings.duration_s;
    QpStep step = {.seconds = asked_s > 0 ? CLAMP(asked_s, 0.1, 60) : seconds};
    for (unsigned c = 0; c < session->n_channels; c++)
        step.drives[c] = drive;
    if (drive.hz[0] > 0) {
        step.seconds = fmax(step.seconds, least_cycles / drive.hz[0]);
        step.more_settling_s = settling_cycles / drive.hz[0];
    }
    return step;
}

QpStep qp_tone_step(const QpSession *session, double hz, double level_dbfs, double seconds)
{
    return qp_step_of(session, qp_sine_drive(hz, level_dbfs), seconds);
}

QpStep qp_periodic_step(const QpSession *session, QpDrive drive)
{
    QpStep step = qp_step_of(session, drive, 0);
    step.seconds = 2.0 * (double)drive.n_table / session->rate_hz;
    step.more_settling_s = step.seconds / 4;
    step.flags = QP_STEP_IS_PERIODIC;
    return step;
}

GArray *qp_sweep(const QpSession *session, double low_hz, double high_hz, double per_octave)
{
    per_octave = fmax(per_octave, session->settings.points_per_octave);
    double anchor_hz = session->settings.frequency_hz;
    GArray *sweep = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_val(sweep, low_hz);
    for (int k = (int)ceil(per_octave * log2(low_hz * 1.002 / anchor_hz));
         anchor_hz * exp2(k / per_octave) < high_hz / 1.002; k++) {
        double hz = round(100 * anchor_hz * exp2(k / per_octave)) / 100;
        g_array_append_val(sweep, hz);
    }
    g_array_append_val(sweep, high_hz);
    return sweep;
}

GArray *qp_sweep_steps(const QpSession *session, double low_hz, double high_hz, double per_octave,
                       double level_dbfs, double seconds)
{
    g_autoptr(GArray) sweep = qp_sweep(session, low_hz, high_hz, per_octave);
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(QpStep));
    for (unsigned i = 0; i < sweep->len; i++) {
        QpStep step = qp_tone_step(session, g_array_index(sweep, double, i), level_dbfs, seconds);
        g_array_append_val(steps, step);
    }
    return steps;
}

void qp_skip_for_band(QpSession *session, unsigned channel, double hz)
{
    qp_session_void_channel(session, channel, QP_SKIPPED,
                            _("Channel %u does not pass %.0f Hz. Set “band-edge” or "
                              "“equipment-rate” to suit the equipment."),
                            channel + 1, hz);
}

double qp_response_gains(QpSession *session, size_t step, double *gains_db)
{
    for (unsigned c = 0; c < session->n_channels; c++) {
        const QpDrive *drive = &session->take->steps[step].drives[c];
        QpComponent level = qp_response_selective(session, step, c, drive->hz[0]);
        gains_db[c] = level.db - qp_db(drive->gain[0]);
        session->warnings |= level.is_noise ? QP_WARNING_NOISE_LIMITED : 0;
    }
    return qp_range(gains_db, session->n_channels);
}

double qp_correlation_peak(const double *radians, const double complex *response, size_t n,
                           double near)
{
    double delay = near;
    for (int round = 0; round < 6; round++) {
        double slope = 0, bend = 0;
        for (size_t i = 0; i < n; i++) {
            double complex turned = response[i] * cexp(I * radians[i] * delay);
            slope += radians[i] * cimag(turned);
            bend += radians[i] * radians[i] * creal(turned);
        }
        if (bend != 0)
            delay -= CLAMP(slope / bend, -0.25, 0.25);
    }
    return delay;
}
