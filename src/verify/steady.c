/* Methods of measurement that use a steady signal. */
#include "verify/methods.h"

#include "dsp/decibels.h"

static const double lowest_hz = 31.5, highest_hz = 16000;

/* Long enough for the DC blocker to settle and for a peak meter to fall back from the step. */
static const double offset_settle_s = 2;

static double settled_dbfs(QpRig *rig, QpTone tone, double settle_s)
{
    qp_rig_start(rig, 0, tone);
    qp_rig_run(rig, settle_s);
    return qp_rig_run(rig, fmax(0.01, 1 / tone.hz)).recent_dbfs;
}

double qp_steady_dbfs(const QpTrial *trial, QpTone tone)
{
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    tone.fade_s = fmax(0.02, 3 / tone.hz);
    return settled_dbfs(rig, tone, tone.fade_s + trial->settle_s);
}

static double error_db(const QpTrial *trial, double hz, double degrees)
{
    QpTone tone = {.hz = hz, .level_dbfs = QP_REFERENCE_DBFS + trial->given.db, .degrees = degrees};
    return qp_steady_dbfs(trial, tone) - tone.level_dbfs;
}

double qp_measure_steady(const QpTrial *trial)
{
    return error_db(trial, trial->given.hz > 0 ? trial->given.hz : 1000, 0);
}

double qp_measure_response(const QpTrial *trial)
{
    static const double spot_hz[] = {31.5, 40, 63, 125, 400, 2000, 5000, 10000, 12500, 16000};
    /* Here the samples fall on the same few points of each cycle, and can miss every crest. */
    static const double frames_per_cycle[] = {3, 4, 6, 8, 12};
    static const double phases_degrees[] = {0, 7.5, 11.25, 15, 45};

    double worst_db = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(spot_hz); i++)
        worst_db = qp_worse(worst_db, error_db(trial, spot_hz[i], 0));
    for (size_t i = 0; i < G_N_ELEMENTS(frames_per_cycle); i++) {
        double hz = trial->stream.rate_hz / frames_per_cycle[i];
        for (size_t p = 0; hz <= highest_hz && p < G_N_ELEMENTS(phases_degrees); p++)
            worst_db = qp_worse(worst_db, error_db(trial, hz, phases_degrees[p]));
    }
    return worst_db;
}

static double largest_rise_db(const QpTrial *trial, double hz, double factor, int n_steps)
{
    double largest_db = -INFINITY;
    double last_db = error_db(trial, hz, 0);
    for (int i = 1; i <= n_steps && hz * pow(factor, i) < trial->stream.rate_hz / 2; i++) {
        double next_db = error_db(trial, hz * pow(factor, i), 0);
        largest_db = isnan(next_db) ? INFINITY : fmax(largest_db, next_db - last_db);
        last_db = next_db;
    }
    return largest_db;
}

double qp_measure_roll_off(const QpTrial *trial)
{
    return fmax(largest_rise_db(trial, highest_hz, 1.13, 7),
                largest_rise_db(trial, lowest_hz, 0.5, 3));
}

static double unbalanced_dbfs(const QpTrial *trial, QpTone tone)
{
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    tone.hz = 1000;
    tone.level_dbfs = QP_REFERENCE_DBFS;
    return settled_dbfs(rig, tone, fmax(offset_settle_s, trial->settle_s));
}

double qp_measure_offset(const QpTrial *trial)
{
    return unbalanced_dbfs(trial, (QpTone){.offset = trial->given.ratio}) - QP_REFERENCE_DBFS;
}

double qp_measure_reversibility(const QpTrial *trial)
{
    /* Clause 15.2 removes the DC: the mean of the cap that is cut off a sine. */
    double cut = trial->given.ratio;
    double half_angle = acos(1 - cut);
    double mean = qp_gain(QP_REFERENCE_DBFS) * (sin(half_angle) - (1 - cut) * half_angle) / G_PI;
    return unbalanced_dbfs(trial, (QpTone){.cut_above = cut, .offset = mean}) -
           unbalanced_dbfs(trial, (QpTone){.cut_below = cut, .offset = -mean, .inverted = TRUE});
}

double qp_measure_asymmetry(const QpTrial *trial)
{
    return unbalanced_dbfs(trial, (QpTone){.signal = "asymmetric"}) -
           unbalanced_dbfs(trial, (QpTone){.signal = "asymmetric", .inverted = TRUE});
}

double qp_measure_clipped(const QpTrial *trial)
{
    double cut = trial->given.ratio;
    QpTone tone = {.hz = 100, .cut_above = cut, .cut_below = cut};
    return qp_steady_dbfs(trial, tone) - qp_db(1 - cut);
}

double qp_measure_overload(const QpTrial *trial)
{
    const double recovery_s = 3;
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    qp_rig_start(rig, 0, (QpTone){.hz = 1000, .level_dbfs = QP_REFERENCE_DBFS + trial->given.db});
    qp_rig_run(rig, trial->given.seconds);
    QpTone reference = {.hz = 1000, .level_dbfs = QP_REFERENCE_DBFS};
    return settled_dbfs(rig, reference, recovery_s) - QP_REFERENCE_DBFS;
}
