/* What the meters that follow full scale must do: peak, true peak, r.m.s. and correlation. */
#include "verify/methods.h"

/** The highest true peak of a tone at `ratio` of the rate and `degrees`, less its level `db`. */
static double measure_crest(const QpTrial *trial)
{
    const QpParameters *given = &trial->given;
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    QpTone tone = {.hz = given->ratio * trial->stream.rate_hz,
                   .level_dbfs = given->db,
                   .degrees = given->degrees,
                   .fade_s = 480 / trial->stream.rate_hz};
    qp_rig_start(rig, 0, tone);
    return qp_rig_run(rig, 3 * tone.fade_s).max_dbfs - given->db;
}

/** The worst error up to `ratio` of the rate, at every phase. */
static double measure_all_crests(const QpTrial *trial)
{
    /* A tone of k/120 of the rate includes 1/8, 1/6, 1/5, 1/4, 1/3 and 2/5. */
    const int parts = 120;
    QpTrial one = *trial;
    double worst_db = 0;
    for (int k = 1; k < trial->given.ratio * parts + 1; k++) {
        one.given.ratio = fmin((double)k / parts, trial->given.ratio);
        for (int p = 0; p < 8; p++) {
            one.given.degrees = 360 * one.given.ratio * p / 16;
            worst_db = qp_worse(worst_db, measure_crest(&one));
        }
    }
    return worst_db;
}

/** What a sine of `db` dBFS reads on the meter's scale. The alignment must not matter. */
static double measure_reading(const QpTrial *trial)
{
    double level_dbfs = qp_steady_dbfs(trial, (QpTone){.hz = 1000, .level_dbfs = trial->given.db});
    return qp_scale_reading(qp_meter_type_find(trial->meter)->scale, level_dbfs, -33);
}

/** Of 1 kHz on the left, and `hz` on the right: `db` lower and `degrees` ahead. */
static double measure_correlation(const QpTrial *trial)
{
    const QpParameters *given = &trial->given;
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 2);
    qp_rig_add_pair(rig, 0, 1);
    qp_rig_start(rig, 0, (QpTone){.hz = 1000, .level_dbfs = QP_REFERENCE_DBFS});
    qp_rig_start(rig, 1,
                 (QpTone){.hz = given->hz,
                          .level_dbfs = QP_REFERENCE_DBFS - given->db,
                          .degrees = given->degrees});
    qp_rig_run(rig, trial->settle_s);
    return rig->snapshot.correlations[0].now;
}

static const QpStandard peak = {"IEC 60268-18", {"peak"}, 0.01};
static const QpStandard true_peak = {N_("True peak"), {"true-peak"}, 0.01};
static const QpStandard tech_3341 = {"EBU Tech 3341", {"true-peak"}, 0.01};
static const QpStandard rms = {N_("R.m.s."), {"rms"}, 1.5};
static const QpStandard k_system = {N_("K-System"), {"k20", "k14", "k12"}, 1.5};
static const QpStandard k20 = {"K-20", {"k20"}, 1.5};
static const QpStandard k14 = {"K-14", {"k14"}, 1.5};
static const QpStandard k12 = {"K-12", {"k12"}, 1.5};
static const QpStandard correlation = {N_("Correlation"), {NULL}, 1};

/* clang-format off */
#define TRUE_PEAK(clause, name, part, phase, level) \
    {&tech_3341, clause, name, measure_crest, \
     {.ratio = (part), .degrees = (phase), .db = (level)}, \
     "dB", -0.4, 0.2, QP_UNCONFIRMED, {-0.1, 0.1}}

static const QpProcedure rows[] = {
    {&peak, "", N_("997 Hz at full scale"), qp_measure_steady, {.hz = 997, .db = 9},
     "dB", -0.01, 0.001, .terms = QP_OWN_LIMITS},
    {&peak, "", N_("Return by 20 dB"), qp_measure_return_time, {.db = 20},
     "s", 1.6, 1.8, .terms = QP_OWN_LIMITS},

    {&true_peak, "", N_("Tones up to 0.42 of the rate"), measure_all_crests,
     {.ratio = 0.42, .db = -6},
     "dB", -0.1, 0.1, .terms = QP_OWN_LIMITS},
    {&true_peak, "", N_("Return by 20 dB"), qp_measure_return_time, {.db = 20},
     "s", 1.6, 1.8, .terms = QP_OWN_LIMITS},
    TRUE_PEAK(N_("case 15"), N_("True peak, 1/4 of the rate at 0°"), 1.0 / 4, 0, -6),
    TRUE_PEAK(N_("case 16"), N_("True peak, 1/4 of the rate at 45°"), 1.0 / 4, 45, -6),
    TRUE_PEAK(N_("case 17"), N_("True peak, 1/6 of the rate at 60°"), 1.0 / 6, 60, -6),
    TRUE_PEAK(N_("case 18"), N_("True peak, 1/8 of the rate at 67.5°"), 1.0 / 8, 67.5, -6),
    TRUE_PEAK(N_("case 19"), N_("True peak of +3 dBTP"), 1.0 / 4, 45, 3),

    {&rms, "", N_("Sine of -18 dBFS"), measure_reading, {.db = -18},
     "dBFS", -18.02, -17.98, .terms = QP_OWN_LIMITS},
    {&rms, "", N_("Sine of 31.5 Hz"), qp_measure_steady, {.hz = 31.5},
     "dB", -0.1, 0.1, .terms = QP_OWN_LIMITS},
    {&rms, "", N_("Sine of 20 kHz"), qp_measure_steady, {.hz = 20000},
     "dB", -0.1, 0.1, .terms = QP_OWN_LIMITS},
    /* A sine clipped at half its height has a mean square of 1/3 - √3/4π, which a sine 1.94 dB
     * above that height has too. */
    {&rms, "", N_("Power of a clipped sine"), qp_measure_clipped, {.ratio = 0.5},
     "dB", 1.89, 1.99, .terms = QP_OWN_LIMITS},
    {&k_system, "", N_("Rise to 99 %"), qp_measure_rise_time, {.ratio = 0.99},
     "ms", 570, 630, .terms = QP_OWN_LIMITS},
    {&k20, "", N_("Sine of -20 dBFS"), measure_reading, {.db = -20},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&k14, "", N_("Sine of -14 dBFS"), measure_reading, {.db = -14},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&k12, "", N_("Sine of -12 dBFS"), measure_reading, {.db = -12},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},

    {&correlation, "", N_("In phase, 40 dB apart"), measure_correlation, {.hz = 1000, .db = 40},
     "", 0.99, 1, .terms = QP_OWN_LIMITS},
    {&correlation, "", N_("60° apart"), measure_correlation, {.hz = 1000, .degrees = 60},
     "", 0.49, 0.51, .terms = QP_OWN_LIMITS},
    {&correlation, "", N_("90° apart"), measure_correlation, {.hz = 1000, .degrees = 90},
     "", -0.01, 0.01, .terms = QP_OWN_LIMITS},
    {&correlation, "", N_("In antiphase"), measure_correlation, {.hz = 1000, .degrees = 180},
     "", -1, -0.99, .terms = QP_OWN_LIMITS},
    {&correlation, "", N_("Unrelated tones"), measure_correlation, {.hz = 1637},
     "", -0.01, 0.01, .terms = QP_OWN_LIMITS},
};
/* clang-format on */

const QpProcedures qp_digital_procedures = {N_("Peak, r.m.s. and correlation meters"), rows,
                                            G_N_ELEMENTS(rows)};
