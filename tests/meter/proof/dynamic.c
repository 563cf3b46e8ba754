/* Methods of measurement that switch a tone on and off. */
#include "methods.h"

#include "dsp/decibels.h"

static const QpTone reference = {.hz = 1000, .level_dbfs = QP_REFERENCE_DBFS};

static QpTone burst_tone(const QpTrial *trial, double above_reference_db)
{
    return (QpTone){.hz = trial->given.hz, .level_dbfs = QP_REFERENCE_DBFS + above_reference_db};
}

static double train_dbfs(const QpTrial *trial, QpTone tone, double on_s, double off_s, int n_bursts)
{
    g_autoptr(QpRig) rig = qp_rig_new_trial(trial, 1);
    for (int i = 0; i < n_bursts; i++) {
        qp_rig_stop(rig);
        qp_rig_run(rig, off_s);
        qp_rig_start(rig, 0, tone);
        qp_rig_run(rig, on_s);
    }
    qp_rig_stop(rig);
    return qp_rig_run(rig, trial->settle_s).max_dbfs;
}

static double burst_dbfs(const QpTrial *trial, double seconds, double above_reference_db)
{
    return train_dbfs(trial, burst_tone(trial, above_reference_db), seconds, 0.01, 1);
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
    return train_dbfs(trial, tone, on_s, period_s - on_s, n_bursts) - qp_steady_dbfs(trial, tone);
}

double qp_measure_integration_time(const QpTrial *trial)
{
    double goal_dbfs = qp_steady_dbfs(trial, burst_tone(trial, 0)) - 2;
    double short_s = 0;
    double long_s = trial->given.seconds;
    for (int i = 0; i < 10; i++) {
        double middle_s = (short_s + long_s) / 2;
        *(burst_dbfs(trial, middle_s, 0) < goal_dbfs ? &short_s : &long_s) = middle_s;
    }
    return 1000 * (short_s + long_s) / 2;
}

double qp_measure_repeated_bursts(const QpTrial *trial)
{
    static const double on_off_s[][2] = {
        {0.0004, 0.001}, {0.005, 0.0002}, {0.005, 0.005}, {0.01, 0.03}, {0.03, 0.001}};
    QpTone tone = burst_tone(trial, 0);
    double highest_dbfs = -INFINITY;
    for (size_t i = 0; i < G_N_ELEMENTS(on_off_s); i++)
        highest_dbfs =
            fmax(highest_dbfs, train_dbfs(trial, tone, on_off_s[i][0], on_off_s[i][1], 20));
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
    double step_s = round(rig->rate_hz / 1000) / rig->rate_hz;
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
