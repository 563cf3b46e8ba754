/* What a loudness meter must do: the synthetic test signals of EBU Tech 3341 and 3342. */
#include "verify/methods.h"

static const double target_lufs = -23;

static QpLoudnessReading play_step(QpRig *rig, QpStep step)
{
    qp_rig_start_all(rig, (QpTone){.hz = 1000, .level_dbfs = step.level_dbfs});
    qp_rig_run(rig, step.seconds);
    return rig->snapshot.loudness;
}

static QpLoudnessReading play_steps(const QpTrial *trial)
{
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 2);
    for (const QpStep *step = trial->given.steps; step->seconds > 0; step++)
        play_step(rig, *step);
    return rig->snapshot.loudness;
}

static double measure_integrated(const QpTrial *trial)
{
    return play_steps(trial).integrated_lufs;
}

static double measure_range(const QpTrial *trial)
{
    return play_steps(trial).range_lu;
}

/** Whichever of the momentary, short-term and integrated values is furthest from the level. */
static double measure_all_three(const QpTrial *trial)
{
    QpLoudnessReading got = play_steps(trial);
    double level = trial->given.steps[0].level_dbfs;
    return level + qp_worse(qp_worse(got.momentary_lufs - level, got.short_term_lufs - level),
                            got.integrated_lufs - level);
}

/** The integrated value of a step on each channel, all at once. */
static double measure_surround(const QpTrial *trial)
{
    const QpStep *steps = trial->given.steps;
    unsigned n_channels = 0;
    while (steps[n_channels].seconds > 0)
        n_channels++;
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, n_channels);
    for (unsigned c = 0; c < n_channels; c++)
        qp_rig_start(rig, c, (QpTone){.hz = 1000, .level_dbfs = steps[c].level_dbfs});
    qp_rig_run(rig, steps[0].seconds);
    return rig->snapshot.loudness.integrated_lufs;
}

static gboolean is_short_term(double window_s)
{
    return window_s > 1;
}

/** The worst reading while two steps alternate, which together are as long as the window. */
static double measure_constancy(const QpTrial *trial)
{
    const int n_parts = 2;
    const QpStep *steps = trial->given.steps;
    gboolean short_term = is_short_term(steps[0].seconds + steps[1].seconds);
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 2);
    double worst_lu = 0;
    for (int i = 0; i < 10 * n_parts; i++) {
        QpStep step = steps[i / n_parts % 2];
        QpLoudnessReading got = play_step(rig, (QpStep){step.level_dbfs, step.seconds / n_parts});
        double lufs = short_term ? got.short_term_lufs : got.momentary_lufs;
        if (i >= 2 * n_parts)
            worst_lu = qp_worse(worst_lu, lufs - target_lufs);
    }
    return target_lufs + worst_lu;
}

/** The worst maximum of a tone as long as the window, `seconds`, that starts at 20 instants. */
static double measure_maximum(const QpTrial *trial)
{
    double window_s = trial->given.seconds;
    double worst_lu = 0;
    for (int i = 0; i < 20; i++) {
        g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 2);
        play_step(rig, (QpStep){-INFINITY, i * trial->given.ratio * window_s});
        play_step(rig, (QpStep){target_lufs, window_s});
        QpLoudnessReading got = play_step(rig, (QpStep){-INFINITY, 0.2});
        double lufs = is_short_term(window_s) ? got.max_short_term_lufs : got.max_momentary_lufs;
        worst_lu = qp_worse(worst_lu, lufs - target_lufs);
    }
    return target_lufs + worst_lu;
}

static const QpStandard tech_3341 = {"EBU Tech 3341", {NULL}, 0};
static const QpStandard tech_3342 = {"EBU Tech 3342", {NULL}, 0};
static const QpStandard bs_1770 = {"ITU-R BS.1770", {NULL}, 0};

/* clang-format off */
#define STEPS(...) {.steps = (const QpStep[]){__VA_ARGS__, {0, 0}}}

static const QpProcedure rows[] = {
    {&tech_3341, N_("case 1"), N_("Tone of -23 dBFS"), measure_all_three, STEPS({-23, 20}),
     "LUFS", -23.1, -22.9, .terms = QP_AS_STATED},
    {&tech_3341, N_("case 2"), N_("Tone of -33 dBFS"), measure_all_three, STEPS({-33, 20}),
     "LUFS", -33.1, -32.9, .terms = QP_AS_STATED},
    {&tech_3341, N_("case 3"), N_("Relative gate"), measure_integrated,
     STEPS({-36, 10}, {-23, 60}, {-36, 10}), "LUFS", -23.1, -22.9, .terms = QP_AS_STATED},
    {&tech_3341, N_("case 4"), N_("Both gates"), measure_integrated,
     STEPS({-72, 10}, {-36, 10}, {-23, 60}, {-36, 10}, {-72, 10}),
     "LUFS", -23.1, -22.9, .terms = QP_AS_STATED},
    {&tech_3341, N_("case 5"), N_("Levels above the gate"), measure_integrated,
     STEPS({-26, 20}, {-20, 20.1}, {-26, 20}), "LUFS", -23.1, -22.9, .terms = QP_AS_STATED},
    {&tech_3341, N_("case 6"), N_("Five channels"), measure_surround,
     STEPS({-28, 20}, {-28, 20}, {-24, 20}, {-30, 20}, {-30, 20}),
     "LUFS", -23.1, -22.9, .terms = QP_AS_STATED},
    {&tech_3341, N_("case 9"), N_("Short-term window"),
     measure_constancy, STEPS({-20, 1.34}, {-30, 1.66}),
     "LUFS", -23.1, -22.9, .terms = QP_UNCONFIRMED},
    {&tech_3341, N_("case 10"), N_("Highest short-term"),
     measure_maximum, {.seconds = 3, .ratio = 0.05},
     "LUFS", -23.1, -22.9, .terms = QP_AS_STATED},
    {&tech_3341, N_("case 12"), N_("Momentary window"),
     measure_constancy, STEPS({-20, 0.18}, {-30, 0.22}),
     "LUFS", -23.1, -22.9, .terms = QP_UNCONFIRMED},
    {&tech_3341, N_("case 13"), N_("Highest momentary"),
     measure_maximum, {.seconds = 0.4, .ratio = 0.05},
     "LUFS", -23.1, -22.9, .terms = QP_AS_STATED},

    {&bs_1770, "", N_("Highest momentary, at any instant"), measure_maximum,
     {.seconds = 0.4, .ratio = 0.0025}, "LUFS", -23.1, -22.9, .terms = QP_OWN_LIMITS},
    {&bs_1770, "", N_("5.1 with a loud LFE"), measure_surround,
     STEPS({-28, 2}, {-28, 2}, {-24, 2}, {-10, 2}, {-30, 2}, {-30, 2}),
     "LUFS", -23.1, -22.9, .terms = QP_OWN_LIMITS},

    {&tech_3342, N_("case 1"), N_("Range of 10 LU"), measure_range, STEPS({-20, 20}, {-30, 20}),
     "LU", 9, 11, .terms = QP_AS_STATED},
    {&tech_3342, N_("case 2"), N_("Range of 5 LU"), measure_range, STEPS({-20, 20}, {-15, 20}),
     "LU", 4, 6, .terms = QP_AS_STATED},
    {&tech_3342, N_("case 3"), N_("Range of 20 LU"), measure_range, STEPS({-40, 20}, {-20, 20}),
     "LU", 19, 21, .terms = QP_AS_STATED},
    {&tech_3342, N_("case 4"), N_("Gated range of 15 LU"), measure_range,
     STEPS({-50, 20}, {-35, 20}, {-20, 20}, {-35, 20}, {-50, 20}),
     "LU", 14, 16, .terms = QP_AS_STATED},
};
/* clang-format on */

const QpProcedures qp_loudness_procedures = {N_("Loudness"), rows, G_N_ELEMENTS(rows)};
