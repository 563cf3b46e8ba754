/* Methods of measurement for meters of level: with steady signals, then with switched ones. */
#include "verify/methods.h"

#include "dsp/decibels.h"

static const double lowest_hz = 31.5, highest_hz = 16000;
static const QpTone reference = {.hz = 1000, .level_dbfs = QP_REFERENCE_DBFS};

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
    double share = trial->given.ratio;
    double half_angle = acos(1 - share);
    double mean = qp_gain(QP_REFERENCE_DBFS) * (sin(half_angle) - (1 - share) * half_angle) / G_PI;
    return unbalanced_dbfs(trial, (QpTone){.clip_above = share, .offset = mean}) -
           unbalanced_dbfs(trial, (QpTone){.clip_below = share, .offset = -mean, .inverted = TRUE});
}

double qp_measure_asymmetry(const QpTrial *trial)
{
    return unbalanced_dbfs(trial, (QpTone){.signal = "asymmetric"}) -
           unbalanced_dbfs(trial, (QpTone){.signal = "asymmetric", .inverted = TRUE});
}

double qp_measure_clipped(const QpTrial *trial)
{
    double share = trial->given.ratio;
    QpTone tone = {.hz = 100, .clip_above = share, .clip_below = share};
    return qp_steady_dbfs(trial, tone) - qp_db(1 - share);
}

double qp_measure_overload(const QpTrial *trial)
{
    const double recovery_s = 3;
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    qp_rig_start(rig, 0, (QpTone){.hz = 1000, .level_dbfs = QP_REFERENCE_DBFS + trial->given.db});
    qp_rig_run(rig, trial->given.seconds);
    return settled_dbfs(rig, reference, recovery_s) - QP_REFERENCE_DBFS;
}

static QpTone burst_tone(const QpTrial *trial, double above_reference_db)
{
    return (QpTone){.hz = trial->given.hz, .level_dbfs = QP_REFERENCE_DBFS + above_reference_db};
}

/* With a period of 0 there is one burst. */
static double train_dbfs(const QpTrial *trial, QpTone tone, double on_s, double period_s,
                         int n_bursts)
{
    const double lead_in_s = 0.01;
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    tone.signal = "burst";
    tone.on_s = on_s;
    tone.period_s = period_s;
    qp_rig_run(rig, lead_in_s);
    qp_rig_start(rig, 0, tone);
    if (period_s > 0) {
        qp_rig_run(rig, (n_bursts - 1) * period_s + (on_s + period_s) / 2);
        qp_rig_stop(rig);
    }
    return qp_rig_run(rig, on_s + trial->settle_s).max_dbfs;
}

static double burst_dbfs(const QpTrial *trial, double seconds, double above_reference_db)
{
    return train_dbfs(trial, burst_tone(trial, above_reference_db), seconds, 0, 1);
}

double qp_measure_burst(const QpTrial *trial)
{
    return burst_dbfs(trial, trial->given.seconds, 0) - qp_steady_dbfs(trial, burst_tone(trial, 0));
}

double qp_measure_burst_train(const QpTrial *trial)
{
    double on_s = trial->given.seconds, period_s = trial->given.period_s;
    QpTone tone = burst_tone(trial, 0);
    int n_bursts = (int)ceil(trial->settle_s / period_s) + 2;
    return train_dbfs(trial, tone, on_s, period_s, n_bursts) - qp_steady_dbfs(trial, tone);
}

/* A burst has whole cycles, so the time lies between those of two bursts. */
double qp_measure_integration_time(const QpTrial *trial)
{
    double hz = trial->given.hz;
    double goal_dbfs = qp_steady_dbfs(trial, burst_tone(trial, 0)) - 2;
    double cycles[2] = {0, round(trial->given.seconds * hz)}, levels_dbfs[2] = {NAN, NAN};
    while (cycles[1] - cycles[0] > 1) {
        double middle = round((cycles[0] + cycles[1]) / 2);
        double level_dbfs = burst_dbfs(trial, middle / hz, 0);
        cycles[level_dbfs >= goal_dbfs] = middle;
        levels_dbfs[level_dbfs >= goal_dbfs] = level_dbfs;
    }
    double part = (goal_dbfs - levels_dbfs[0]) / (levels_dbfs[1] - levels_dbfs[0]);
    return 1000 * (cycles[0] + part) / hz;
}

double qp_measure_repeated_bursts(const QpTrial *trial)
{
    static const double on_period_s[][2] = {
        {0.0004, 0.0014}, {0.005, 0.0052}, {0.005, 0.01}, {0.01, 0.04}, {0.03, 0.031}};
    QpTone tone = burst_tone(trial, 0);
    double highest_dbfs = -INFINITY;
    for (size_t i = 0; i < G_N_ELEMENTS(on_period_s); i++)
        highest_dbfs =
            fmax(highest_dbfs, train_dbfs(trial, tone, on_period_s[i][0], on_period_s[i][1], 20));
    return highest_dbfs - qp_steady_dbfs(trial, tone);
}

double qp_measure_burst_linearity(const QpTrial *trial)
{
    double at_reference_dbfs = burst_dbfs(trial, trial->given.seconds, 0);
    double worst_db = 0;
    for (int db = 5; db >= -50; db -= 11)
        worst_db = qp_worse(worst_db,
                            burst_dbfs(trial, trial->given.seconds, db) - db - at_reference_dbfs);
    return worst_db;
}

double qp_measure_burst_growth(const QpTrial *trial)
{
    double least_db = INFINITY;
    double last_dbfs = burst_dbfs(trial, 1 / trial->given.hz, 0);
    for (int cycles = 2; cycles <= trial->given.seconds * trial->given.hz; cycles *= 2) {
        double next_dbfs = burst_dbfs(trial, cycles / trial->given.hz, 0);
        least_db = isnan(next_dbfs) ? -INFINITY : fmin(least_db, next_dbfs - last_dbfs);
        last_dbfs = next_dbfs;
    }
    return least_db;
}

/** Seconds until the indication passes a level, upwards if `direction` is 1 and down if -1. */
static double time_to_pass_s(QpRig *rig, double level_dbfs, int direction)
{
    double step_s = round(rig->stream.rate_hz / 1000) / rig->stream.rate_hz;
    for (int step = 1; step <= 10000; step++)
        if (direction * (qp_rig_run(rig, step_s).now_dbfs - level_dbfs) >= 0)
            return step * step_s;
    return NAN;
}

double qp_measure_rise_time(const QpTrial *trial)
{
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    qp_rig_start(rig, 0, reference);
    return 1000 * time_to_pass_s(rig, QP_REFERENCE_DBFS + qp_db(trial->given.ratio), 1);
}

static QpRig *settled_rig(const QpTrial *trial)
{
    QpRig *rig = qp_rig_new_trial(trial, 1);
    qp_rig_start(rig, 0, reference);
    qp_rig_run(rig, fmax(1, trial->settle_s));
    return rig;
}

double qp_measure_overswing(const QpTrial *trial)
{
    g_autoptr(QpRig) rig = settled_rig(trial);
    QpReading reading = qp_rig_run(rig, 0.01);
    return reading.max_dbfs - reading.recent_dbfs;
}

double qp_measure_overswing_percent(const QpTrial *trial)
{
    return 100 * (qp_gain(qp_measure_overswing(trial)) - 1);
}

double qp_measure_return_time(const QpTrial *trial)
{
    g_autoptr(QpRig) rig = settled_rig(trial);
    qp_rig_stop(rig);
    return time_to_pass_s(rig, QP_REFERENCE_DBFS - trial->given.db, -1);
}

double qp_measure_return_evenness(const QpTrial *trial)
{
    g_autoptr(QpRig) rig = settled_rig(trial);
    qp_rig_stop(rig);
    double first_half_s = time_to_pass_s(rig, QP_REFERENCE_DBFS - trial->given.db / 2, -1);
    return time_to_pass_s(rig, QP_REFERENCE_DBFS - trial->given.db, -1) / first_half_s;
}
