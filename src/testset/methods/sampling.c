/* IEC 61606-3 §6.2.5.1 and 2: aliases and images. */
#include "testset/methods/procedures.h"

static const double least_points = 8;
/* Images lie just below the equipment's rate, so the recorder must reach well beyond the band. */
static const double least_reach = 1.4;

/* A short take tells the rate of what comes back, where the link can answer at once. */
static gboolean learn_reply_rate(QpSession *session)
{
    return !(session->run->link->offers & QP_NEEDS_ANSWERS) || qp_session_play(session, NULL, 0);
}

/* A band's level against a tone's. It is a bound unless one component makes up much of it, and
 * little of it is there without this step's tone. */
static QpPoint band_point(QpSession *session, size_t step, unsigned c, const double band_hz[2],
                          double tone_dbfs)
{
    g_autofree QpPower *power = qp_response_power(session, step, c, 2);
    double band = qp_power_band(power, band_hz[0], band_hz[1], QP_WEIGHTING_NONE);
    return (QpPoint){session->take->steps[step].drives->hz[0], qp_power_db(band) - tone_dbfs,
                     qp_power_strongest(power, band_hz[0], band_hz[1]).power < 0.1 * band ||
                         qp_response_band_is_idle(session, step, c, band_hz[0], band_hz[1])};
}

void qp_test_aliasing(QpSession *session)
{
    const QpTestSettings *settings = &session->settings;
    if (settings->equipment_rate_hz == 0 && !learn_reply_rate(session))
        return;
    double rate_hz =
        settings->equipment_rate_hz > 0 ? settings->equipment_rate_hz : session->reply_rate_hz;
    double low_hz = round(0.502 * rate_hz), high_hz = round(0.495 * session->rate_hz);
    if (rate_hz == 0 || low_hz * 1.01 > high_hz) {
        qp_session_void(session, QP_SKIPPED,
                        _("It needs tones above half the equipment's rate, which this stimulus "
                          "cannot carry. Use a higher "
                          "rate than the equipment's, and set “equipment-rate” unless a command "
                          "lowers the rate itself."));
        return;
    }
    g_autoptr(GArray) steps = qp_sweep_steps(session, low_hz, high_hz,
                                             fmax(3, ceil(least_points / log2(high_hz / low_hz))),
                                             settings->normal_dbfs, 0.3);
    for (unsigned i = 0; i < steps->len; i++)
        qp_step_at(steps, i)->flags = QP_STEP_MAY_BE_ROUGH;
    if (!qp_play_all(session, steps))
        return;
    for (unsigned i = 0; i < steps->len; i++)
        for (unsigned c = 0; c < session->n_channels; c++) {
            double band_hz[] = {QP_LOWEST_BAND_HZ,
                                fmin(qp_response_band_edge_hz(session), rate_hz / 2)};
            QpPoint point = band_point(session, i, c, band_hz, settings->normal_dbfs);
            g_array_append_val(qp_session_finding(session, "aliasing", c)->points, point);
        }
}

static gboolean can_see_images(QpSession *session)
{
    double rate_hz = fmax(session->reply_rate_hz, session->run->link->kept_rate_hz);
    return rate_hz == 0 || rate_hz / 2 > least_reach * session->settings.band_edge_hz ||
           qp_session_void(session, QP_SKIPPED,
                           _("Images lie above half the rate of what came back. Record at twice "
                             "the equipment's rate or more."));
}

/* The stimulus's amplitude is taken at the output, and at the normal frequency or the nearest. */
static void read_images(QpSession *session, const GArray *steps, unsigned c)
{
    const QpTestSettings *settings = &session->settings;
    unsigned normal = 0;
    while (normal + 1 < steps->len &&
           qp_step_at(steps, normal)->drives->hz[0] < 0.99 * settings->frequency_hz)
        normal++;
    double tone_dbfs =
        qp_response_selective(session, normal, c, qp_step_at(steps, normal)->drives->hz[0]).db;
    for (unsigned i = 0; i < steps->len; i++) {
        double band_hz[] = {settings->band_edge_hz, qp_response_rate_hz(session) / 2};
        QpPoint point = band_point(session, i, c, band_hz, tone_dbfs);
        g_array_append_val(qp_session_finding(session, "imaging", c)->points, point);
    }
}

void qp_test_imaging(QpSession *session)
{
    const QpTestSettings *settings = &session->settings;
    g_autoptr(GArray) steps =
        qp_sweep_steps(session, settings->lowest_hz, fmin(settings->band_edge_hz / 2, 10000), 3,
                       settings->maximal_dbfs, 0.15);
    if (!learn_reply_rate(session) || !can_see_images(session) || !qp_play_all(session, steps) ||
        !can_see_images(session))
        return;
    for (unsigned c = 0; c < session->n_channels; c++)
        read_images(session, steps, c);
}
