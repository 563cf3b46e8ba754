/* Finds the part of a capture in which a tone is steady and has no dropout. */
#include "analysis/tone/steady_part.h"

#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/statistics.h"
#include "dsp/window.h"

/* Levels are taken over 0.2 s, in which 20 Hz leaves no ripple. */
enum {
    STEPS_PER_WINDOW = 16
};
static const double step_s = 0.0125;
static const double steady_db = 1, quieter_db = 20;
static const double longest_dropout_s = 1, least_run_s = 0.3;
/* A control may have been turned between two runs that are longer than a vowel. */
static const double longest_vowel_s = 0.6;

/* The level of noise is the median over 0.8 s, which shuts out clicks and the noise's own edges. */
enum {
    STEPS_PER_MEDIAN = 4 * STEPS_PER_WINDOW + 1
};
/* In hours, that strays by under three deviations of one window, and so three of the median change
 * from one window to the next. */
static const double scatter_ratio = 3;

typedef struct {
    double sum, sum_of_squares;
    double moment; /* about its middle, with time in steps */
} Step;

typedef struct {
    size_t first, n_frames;
    double level_dbfs; /* wideband, without DC */
} Run;

/* The level that is left when a straight line is taken out, so that an offset may be settling. */
static double window_dbfs(const Step *steps, size_t n_step)
{
    double sum = 0, sum_of_squares = 0, n = (double)n_step * STEPS_PER_WINDOW / 2;
    double moment = 0, inertia = 0;
    for (int i = 0; i < STEPS_PER_WINDOW; i++) {
        double time = i + 0.5 - STEPS_PER_WINDOW / 2.0;
        double weight = qp_hann_at(i, STEPS_PER_WINDOW);
        sum += weight * steps[i].sum;
        sum_of_squares += weight * steps[i].sum_of_squares;
        moment += weight * (steps[i].moment + time * steps[i].sum);
        inertia += weight * (double)n_step * (time * time + (1 - pow((double)n_step, -2)) / 12);
    }
    return qp_mean_square_dbfs(fmax(0, sum_of_squares - sum * sum / n - moment * moment / inertia) /
                               n);
}

static Step step_of(const double *samples, size_t n_step)
{
    Step step = {0};
    double time = -((double)n_step - 1) / 2;
    for (size_t i = 0; i < n_step; i++) {
        step.sum += samples[i];
        step.sum_of_squares += samples[i] * samples[i];
        step.moment += samples[i] * time++;
    }
    step.moment /= (double)n_step;
    return step;
}

static GArray *levels_of(const double *samples, size_t n_frames, size_t n_step)
{
    size_t n_steps = n_frames / n_step;
    g_autofree Step *steps = g_new0(Step, n_steps + 1);
    for (size_t s = 0; s < n_steps; s++)
        steps[s] = step_of(samples + s * n_step, n_step);
    GArray *levels = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t s = 0; s + STEPS_PER_WINDOW <= n_steps; s++) {
        double level_dbfs = window_dbfs(steps + s, n_step);
        g_array_append_val(levels, level_dbfs);
    }
    return levels;
}

/* A run that meets a change keeps a window's length clear of the last window that saw none. */
static GArray *runs_of(const GArray *levels, size_t n_step)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
    const double *dbfs = (const double *)(void *)levels->data;
    for (size_t first = 0, end = 0; first < levels->len; first = end) {
        double sum = dbfs[first];
        for (end = first + 1;
             end < levels->len && fabs(dbfs[end] - sum / (double)(end - first)) < steady_db; end++)
            sum += dbfs[end];
        size_t from = first > 0 ? first + STEPS_PER_WINDOW : 0;
        size_t to = end < levels->len ? end - 1 : end - 1 + STEPS_PER_WINDOW;
        if (to >= from + STEPS_PER_WINDOW / 2 && isfinite(sum)) {
            Run run = {from * n_step, (to - from) * n_step, sum / (double)(end - first)};
            g_array_append_val(runs, run);
        }
    }
    return runs;
}

static QpPart joined(QpPart part, const Run *run)
{
    size_t first = part.n_frames ? MIN(part.first, run->first) : run->first;
    size_t end = MAX(part.first + part.n_frames, run->first + run->n_frames);
    return (QpPart){first, end - first, 0};
}

static gboolean has_same_level(const Run *run, const Run *other)
{
    return fabs(run->level_dbfs - other->level_dbfs) <= steady_db / 2;
}

/* Speech is nothing but short runs, and has lost nothing. */
static unsigned warning_between(const Run *before, const Run *run, double rate_hz)
{
    double n_least = least_run_s * rate_hz;
    if (!has_same_level(run, before))
        return (double)MIN(run->n_frames, before->n_frames) > n_least ? QP_WARNING_UNSETTLED : 0;
    gboolean resumes =
        (double)(run->first - before->first - before->n_frames) < longest_dropout_s * rate_hz;
    return resumes && (double)MAX(run->n_frames, before->n_frames) > n_least ? QP_WARNING_DROPOUT
                                                                             : 0;
}

static QpSteady choose(const Run *runs, size_t n_runs, double rate_hz)
{
    double top_dbfs = -INFINITY;
    for (size_t i = 0; i < n_runs; i++)
        top_dbfs = fmax(top_dbfs, runs[i].level_dbfs);
    QpSteady steady = {0};
    Run best = {0};
    const Run *before = NULL, *last_long = NULL;
    gboolean has_moved = FALSE;
    unsigned warnings = 0;
    for (const Run *run = runs; run < runs + n_runs; run++) {
        if (run->level_dbfs < top_dbfs - quieter_db)
            continue;
        best = run->n_frames > best.n_frames ? *run : best;
        has_moved |= last_long && !has_same_level(run, last_long);
        if ((double)run->n_frames > longest_vowel_s * rate_hz) {
            warnings |= has_moved ? QP_WARNING_UNSETTLED : 0;
            last_long = run;
        }
        unsigned between = before ? warning_between(before, run, rate_hz) : 0;
        if (between == QP_WARNING_DROPOUT)
            steady.run = joined(joined(steady.run, before), run);
        warnings |= between;
        before = run;
    }
    steady.run = joined(steady.run, &best);
    steady.clean = (QpPart){best.first, best.n_frames, warnings};
    return steady;
}

static QpPart span_of(const GArray *levels, size_t n_step)
{
    const double *dbfs = (const double *)(void *)levels->data;
    double top_dbfs = -INFINITY;
    for (size_t i = 0; i < levels->len; i++)
        top_dbfs = fmax(top_dbfs, dbfs[i]);
    size_t first = 0, end = levels->len;
    while (first < end && !(dbfs[first] > top_dbfs - quieter_db))
        first++;
    while (first < end && !(dbfs[end - 1] > top_dbfs - quieter_db))
        end--;
    /* It keeps clear of a change as a run does, and of the capture's ends by 50 ms. */
    size_t n_edge = STEPS_PER_WINDOW / 4;
    size_t from = first + (first > 0 ? STEPS_PER_WINDOW : n_edge);
    size_t to = end + (end < levels->len ? 0 : STEPS_PER_WINDOW - n_edge);
    return (QpPart){from * n_step, to > from + 1 ? (to - 1 - from) * n_step : 0, 0};
}

QpSteady qp_steady_find(const double *samples, size_t n_frames, double rate_hz)
{
    size_t n_step = (size_t)(step_s * rate_hz);
    g_autoptr(GArray) levels = levels_of(samples, n_frames, n_step);
    g_autoptr(GArray) runs = runs_of(levels, n_step);
    QpSteady steady = choose((const Run *)(void *)runs->data, runs->len, rate_hz);
    QpPart level = steady.clean;
    QpPart part = qp_part_by_residual(samples + level.first, level.n_frames, rate_hz);
    steady.clean =
        (QpPart){level.first + part.first, part.n_frames, level.warnings | part.warnings};
    steady.span = span_of(levels, n_step);
    return steady;
}

/* The median change of level between windows that do not overlap. */
static double median_change_db(const double *dbfs, size_t n_levels)
{
    g_autofree double *changes_db = g_new(double, n_levels);
    size_t n = 0;
    for (size_t i = STEPS_PER_WINDOW; i < n_levels; i++)
        if (isfinite(dbfs[i] - dbfs[i - STEPS_PER_WINDOW]))
            changes_db[n++] = fabs(dbfs[i] - dbfs[i - STEPS_PER_WINDOW]);
    return qp_median(changes_db, n);
}

void qp_steady_bound_noise(QpNoiseBounds *bounds, const double *samples, size_t n_frames,
                           double rate_hz)
{
    g_autoptr(GArray) levels = levels_of(samples, n_frames, (size_t)(step_s * rate_hz));
    const double *dbfs = (const double *)(void *)levels->data;
    if (levels->len < STEPS_PER_MEDIAN)
        return;
    double slack_db = fmax(steady_db / 2, scatter_ratio * median_change_db(dbfs, levels->len));
    for (size_t i = 0, n_sounding = 0; i < levels->len; i++) {
        n_sounding = isfinite(dbfs[i]) ? n_sounding + 1 : 0;
        if (n_sounding < STEPS_PER_MEDIAN)
            continue;
        double level_dbfs = qp_median(dbfs + i + 1 - STEPS_PER_MEDIAN, STEPS_PER_MEDIAN);
        bounds->loud_dbfs = fmax(bounds->loud_dbfs, level_dbfs - slack_db);
        bounds->quiet_dbfs = fmin(bounds->quiet_dbfs, level_dbfs + slack_db);
    }
}
