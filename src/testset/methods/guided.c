/* The methods of IEC 61606-3 that need a person or a fixture. */
#include "testset/full_scale.h"
#include "testset/methods/procedures.h"

static const double voltmeter_s = 8;
/* Without the digital side, full scale is taken to be this far below the onset of overload. */
static const double below_overload_db = 0.5;

static gboolean instruct(QpSession *session, const char *text)
{
    double answer = 0;
    return qp_session_ask(session, (QpQuestion){QP_ASK_READY, text}, &answer);
}

/* A sweep through the equipment as it is meant to pass, and then as it is meant not to. */
typedef struct {
    const char *id;
    const char *first, *second; /* for gettext */
    gboolean is_maximal; /* the maximal level from 10 Hz, or else the normal one from 20 Hz */
    double sign;         /* 1 for the leak against the signal, and -1 for the reverse */
} Rejection;

static void test_rejection(QpSession *session, Rejection rejection)
{
    const QpTestSettings *settings = &session->settings;
    g_autoptr(GArray) steps = qp_sweep_steps(
        session, fmax(settings->lowest_hz, rejection.is_maximal ? 0 : QP_LOWEST_BAND_HZ),
        settings->band_edge_hz, 1,
        rejection.is_maximal ? settings->maximal_dbfs : settings->normal_dbfs, 0.3);
    if (!instruct(session, _(rejection.first)) || !qp_play_all(session, steps))
        return;
    for (unsigned i = 0; i < steps->len; i++) {
        double hz = qp_step_at(steps, i)->drives->hz[0];
        for (unsigned c = 0; c < session->n_channels; c++) {
            QpComponent tone = qp_response_selective(session, i, c, hz);
            qp_finding_add_point(qp_session_finding(session, rejection.id, c), hz,
                                 tone.is_noise || isinf(tone.db) ? NAN : tone.db, FALSE);
        }
        qp_step_at(steps, i)->flags = QP_STEP_MAY_BE_ROUGH;
    }
    if (!instruct(session, _(rejection.second)) ||
        !qp_session_play_blind(session, qp_step_at(steps, 0), steps->len))
        return;
    for (unsigned c = 0; c < session->n_channels; c++)
        for (unsigned i = 0; i < steps->len; i++) {
            QpPoint *point =
                &g_array_index(qp_session_finding(session, rejection.id, c)->points, QpPoint, i);
            QpComponent leak = qp_response_selective(session, i, c, point->x);
            *point = (QpPoint){point->x, rejection.sign * (leak.db - point->y), leak.is_noise};
        }
}

void qp_test_source_crosstalk(QpSession *session)
{
    test_rejection(
        session,
        (Rejection){"source-crosstalk",
                    N_("Feed the stimulus to every input of one source, and select that source."),
                    N_("Now select another source. Terminate its inputs with 50 Ω, or feed it "
                       "digital zero."),
                    TRUE, 1});
}

void qp_test_leakage(QpSession *session)
{
    test_rejection(
        session,
        (Rejection){
            "leakage", N_("Feed the stimulus to every input, and let it pass to the outputs."),
            N_("Now mute the equipment, so that it sends digital zero to every output."), TRUE, 1});
}

void qp_test_cmrr(QpSession *session)
{
    test_rejection(session,
                   (Rejection){"cmrr",
                               N_("Feed the stimulus between the two legs of each balanced input."),
                               N_("Now feed the same voltage from ground to both legs together, "
                                  "each through 25 Ω. Match the two resistors to 0.1 %."),
                               FALSE, -1});
}

void qp_test_output_balance(QpSession *session)
{
    test_rejection(
        session,
        (Rejection){"output-balance",
                    N_("Load each balanced output with two matched 300 Ω resistors in series, and "
                       "join their middle to ground through 600 Ω. Measure across the two legs."),
                    N_("Now measure across the 600 Ω resistor instead."), FALSE, -1});
}

void qp_test_tracking(QpSession *session)
{
    QpStep step =
        qp_tone_step(session, session->settings.frequency_hz, session->settings.normal_dbfs, 0.5);
    double more =
        instruct(session, _("Set the ganged gain control to the top of the range to be tested."))
            ? 1
            : NAN;
    while (!isnan(more) && qp_session_play(session, &step, 1)) {
        double gains_db[QP_MAX_CHANNELS], spread_db = qp_response_gains(session, 0, gains_db);
        for (unsigned c = 0; c < session->n_channels; c++) {
            GArray *points = qp_session_finding(session, "gain-tracking", c)->points;
            unsigned place = 0;
            while (place < points->len && g_array_index(points, QpPoint, place).x < gains_db[0])
                place++;
            g_array_insert_vals(points, place, &(QpPoint){gains_db[0], spread_db, FALSE}, 1);
        }
        qp_session_ask(session,
                       (QpQuestion){QP_ASK_READY_OR_DONE,
                                    _("Turn the control down by a few decibels, or finish.")},
                       &more);
    }
}

void qp_test_jitter(QpSession *session)
{
    double tone_hz = session->settings.band_edge_hz / 2,
           jitter_ns = fmin(40, 1e9 / 512 / session->rate_hz);
    QpStep step = qp_tone_step(session, tone_hz, session->settings.maximal_dbfs, 1.2);
    for (int octave = 0; 80 * exp2(octave) < 2 * tone_hz; octave++) {
        double hz = fmin(80 * exp2(octave), tone_hz);
        g_autofree char *text = g_strdup_printf(
            _("Lock the equipment to a reference with sinusoidal jitter at %g Hz. Use the "
              "reference's tolerance limit, or else %.0f ns from peak to peak."),
            hz, jitter_ns);
        if (!instruct(session, text) || !qp_session_play(session, &step, 1))
            return;
        for (unsigned c = 0; c < session->n_channels; c++)
            qp_add_thdn_point(session, "jitter", 0, c, hz);
    }
}

/* Full scale on one side of the equipment, in dBFS of what is sent or of what comes back. */
static double full_scale_by_overload(QpSession *session, QpMaximum maximum, unsigned c,
                                     gboolean is_input)
{
    if (maximum.is_bound && session->reply.capture)
        qp_session_void_channel(
            session, c, QP_SKIPPED,
            _("Channel %u does not overload at %+.1f dBFS, which is the most that can "
              "be sent. Drive the equipment from an output with more level."),
            c + 1, maximum.in_dbfs);
    return (is_input ? maximum.in_dbfs : maximum.out_dbfs) - below_overload_db;
}

/* The voltmeter ties a level in dBFS to dBu. If the equipment's far side is digital, that is the
 * level there, and full scale is 0. Otherwise it is the level on the voltmeter's own side. */
static void test_full_scale(QpSession *session, gboolean is_input)
{
    const QpTestSettings *settings = &session->settings;
    gboolean is_analogue = (is_input ? settings->output : settings->input) == QP_DOMAIN_ANALOGUE;
    g_autofree QpMaximum *maxima =
        is_analogue ? qp_find_maxima(session, &settings->frequency_hz, 1) : NULL;
    QpStep step = qp_tone_step(session, session->settings.frequency_hz,
                               session->settings.normal_dbfs, voltmeter_s);
    for (unsigned c = 0; c < session->n_channels; c++) {
        g_autofree char *text = g_strdup_printf(
            is_input ? _("Connect an r.m.s. voltmeter across the equipment's analogue input %u, "
                         "and read it while the tone sounds for %g s.")
                     : _("Connect an r.m.s. voltmeter across the equipment's analogue output %u, "
                         "and read it while the tone sounds for %g s."),
            c + 1, step.seconds);
        double dbu = NAN,
               full_dbfs = maxima ? full_scale_by_overload(session, maxima[c], c, is_input) : 0;
        if (!instruct(session, text) || !qp_session_play(session, &step, 1) ||
            !qp_session_ask(session, (QpQuestion){QP_ASK_VOLTS, _("What did the voltmeter read?")},
                            &dbu))
            return;
        double tone_dbfs = is_input != is_analogue
                               ? qp_response_selective(session, 0, c, settings->frequency_hz).db
                               : settings->normal_dbfs;
        QpFinding *finding =
            qp_session_finding(session, is_input ? "full-scale-input" : "full-scale-output", c);
        finding->value = dbu + full_dbfs - tone_dbfs;
        qp_finding_add_analogue(finding, finding->value);
    }
}

void qp_test_full_scale_input(QpSession *session)
{
    test_full_scale(session, TRUE);
}

void qp_test_full_scale_output(QpSession *session)
{
    test_full_scale(session, FALSE);
}
