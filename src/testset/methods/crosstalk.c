/* IEC 61606-3 §6.2.4.2 and 5: what one channel does to another. */
#include "base/warning.h"
#include "testset/methods/procedures.h"

static const double hostile_dbfs = 3, apart_hz = 3000, low_hz = 40;

static void keep_worse(QpFinding *finding, unsigned index, QpPoint point)
{
    if (index == finding->points->len)
        g_array_append_val(finding->points, point);
    else if (point.y > g_array_index(finding->points, QpPoint, index).y ||
             isnan(g_array_index(finding->points, QpPoint, index).y))
        g_array_index(finding->points, QpPoint, index) = point;
}

static gboolean drive_alone(QpSession *session, unsigned driven)
{
    const QpTestSettings *settings = &session->settings;
    g_autoptr(GArray) steps = qp_sweep_steps(session, settings->lowest_hz, settings->band_edge_hz,
                                             1, settings->maximal_dbfs, 0.2);
    for (unsigned i = 0; i < steps->len; i++)
        for (unsigned c = 0; c < session->n_channels; c++)
            if (c != driven)
                qp_step_at(steps, i)->drives[c] = (QpDrive){0};
    if (!qp_play_all(session, steps))
        return FALSE;
    for (unsigned i = 0; i < steps->len; i++) {
        double hz = qp_step_at(steps, i)->drives[driven].hz[0];
        QpComponent tone = qp_response_selective(session, i, driven, hz);
        double driven_dbfs = tone.is_noise || isinf(tone.db) ? NAN : tone.db;
        for (unsigned c = 0; c < session->n_channels && qp_response_carries(session, hz); c++) {
            if (c == driven)
                continue;
            QpComponent leak = qp_response_selective(session, i, c, hz);
            keep_worse(qp_session_finding(session, "separation", c), i,
                       (QpPoint){hz, leak.db - driven_dbfs, leak.is_noise});
        }
    }
    return TRUE;
}

void qp_test_separation(QpSession *session)
{
    for (unsigned driven = 0; driven < session->n_channels && drive_alone(session, driven);
         driven++)
        ;
}

static QpStep hostile_step(const QpSession *session, unsigned measured, double own_hz,
                           double hostile_hz)
{
    QpStep step = qp_tone_step(session, hostile_hz, hostile_dbfs, 0.8);
    step.seconds = fmax(step.seconds, 0.6);
    step.drives[measured] = qp_sine_drive(own_hz, session->settings.normal_dbfs);
    step.flags = QP_STEP_MAY_CLIP;
    return step;
}

static void note_products(QpSession *session, unsigned c, size_t step, const char *key,
                          const double *hz, size_t n)
{
    g_autofree QpPower *power = qp_response_power(session, step, c, 1);
    QpComponent sum = qp_response_products(session, c, power, hz, n);
    double db = sum.db - qp_selective(power, session->take->steps[step].drives[c].hz[0]).db;
    QpFinding *finding = qp_session_finding(session, "nonlinear-crosstalk", c);
    qp_finding_add_detail(finding, key, db);
    finding->warnings |= sum.is_noise ? QP_WARNING_NOISE_LIMITED : 0;
    if (!(finding->value >= db)) {
        finding->value = db;
        finding->is_bound = sum.is_noise;
    }
}

void qp_test_nonlinear_crosstalk(QpSession *session)
{
    double top = session->settings.band_edge_hz, half = top / 2;
    if (top <= 3 * apart_hz)
        qp_session_void(session, QP_SKIPPED,
                        _("The band is too narrow for two tones 3 kHz apart and their products."));
    /* A far end sends every take, so all are played even if one channel lacks its tone. */
    unsigned n_passing = 0;
    for (unsigned c = 0; c < session->n_channels; c++) {
        QpStep steps[] = {hostile_step(session, c, top, top - apart_hz),
                          hostile_step(session, c, half, low_hz)};
        if (!qp_session_play(session, steps, G_N_ELEMENTS(steps)))
            return;
        n_passing += n_passing == c && qp_response_tone_passes(session, 0, c, 0);
        note_products(session, c, 0, "even_order_db", (double[]){apart_hz}, 1);
        note_products(session, c, 0, "odd_order_db", (double[]){top - 2 * apart_hz}, 1);
        double sidebands_hz[8];
        for (int i = 0; i < 8; i++)
            sidebands_hz[i] = half + low_hz * (i < 4 ? i - 4 : i - 3);
        note_products(session, c, 1, "low_frequency_db", sidebands_hz, G_N_ELEMENTS(sidebands_hz));
    }
    if (n_passing < session->n_channels)
        qp_skip_for_band(session, n_passing, top);
}
