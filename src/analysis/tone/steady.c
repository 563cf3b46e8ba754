/* Finds the part of a capture in which a tone is steady and unbroken. */
#include "analysis/tone/steady.h"

#include "dsp/decibels.h"
#include "dsp/error.h"
#include "dsp/statistics.h"

/* Levels are taken over 0.2 s, in which 15 Hz leaves no ripple. */
enum {
    STEPS_PER_WINDOW = 16
};
static const double step_s = 0.0125;
static const double steady_db = 1, quieter_db = 20;
static const double longest_dropout_s = 1, least_run_s = 0.3;

/* Each block holds a whole cycle of the lowest tone, so its distortion raises all blocks alike. */
static const double block_s = 0.05;
/* The highest of many blocks of Gaussian noise is under twice their median peak. */
static const double break_ratio = 4;

typedef struct {
    double sum, sum_of_squares;
} Step;

static double window_dbfs(const Step *steps, size_t n_step)
{
    double sum = 0, sum_of_squares = 0, n = (double)n_step * STEPS_PER_WINDOW / 2;
    for (int i = 0; i < STEPS_PER_WINDOW; i++) {
        double weight = 0.5 - 0.5 * cos(2 * M_PI * (i + 0.5) / STEPS_PER_WINDOW);
        sum += weight * steps[i].sum;
        sum_of_squares += weight * steps[i].sum_of_squares;
    }
    return qp_mean_square_dbfs(fmax(0, sum_of_squares / n - (sum / n) * (sum / n)));
}

static GArray *levels_of(const double *samples, size_t n_frames, size_t n_step)
{
    size_t n_steps = n_frames / n_step;
    g_autofree Step *steps = g_new0(Step, n_steps + 1);
    for (size_t s = 0; s < n_steps; s++)
        for (size_t i = s * n_step; i < (s + 1) * n_step; i++) {
            steps[s].sum += samples[i];
            steps[s].sum_of_squares += samples[i] * samples[i];
        }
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
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(QpSteady));
    const double *dbfs = (const double *)(void *)levels->data;
    for (size_t first = 0, end = 0; first < levels->len; first = end) {
        double sum = dbfs[first];
        for (end = first + 1;
             end < levels->len && fabs(dbfs[end] - sum / (double)(end - first)) < steady_db; end++)
            sum += dbfs[end];
        size_t from = first > 0 ? first + STEPS_PER_WINDOW : 0;
        size_t to = end < levels->len ? end - 1 : end - 1 + STEPS_PER_WINDOW;
        if (to >= from + STEPS_PER_WINDOW / 2 && isfinite(sum)) {
            QpSteady run = {from * n_step, (to - from) * n_step, sum / (double)(end - first), 0};
            g_array_append_val(runs, run);
        }
    }
    return runs;
}

static QpSteady choose(const QpSteady *runs, size_t n_runs, double rate_hz)
{
    double top_dbfs = -INFINITY;
    for (size_t i = 0; i < n_runs; i++)
        top_dbfs = fmax(top_dbfs, runs[i].level_dbfs);
    QpSteady best = {.level_dbfs = -INFINITY};
    const QpSteady *before = NULL;
    unsigned warnings = 0;
    for (const QpSteady *run = runs; run < runs + n_runs; run++) {
        if (run->level_dbfs < top_dbfs - quieter_db)
            continue;
        best = run->n_frames > best.n_frames ? *run : best;
        if (before && fabs(run->level_dbfs - before->level_dbfs) > steady_db / 2)
            warnings |= (double)MIN(run->n_frames, before->n_frames) > least_run_s * rate_hz
                            ? QP_WARNING_UNSETTLED
                            : 0;
        else if (before && (double)(run->first - before->first - before->n_frames) <
                               longest_dropout_s * rate_hz)
            warnings |= QP_WARNING_DROPOUT;
        before = run;
    }
    best.warnings = warnings;
    return best;
}

QpSteady qp_steady_find(const double *samples, size_t n_frames, double rate_hz)
{
    size_t n_step = (size_t)(step_s * rate_hz);
    g_autoptr(GArray) levels = levels_of(samples, n_frames, n_step);
    g_autoptr(GArray) runs = runs_of(levels, n_step);
    QpSteady run = choose((const QpSteady *)(void *)runs->data, runs->len, rate_hz);
    QpSteady part = qp_steady_unbroken(samples + run.first, run.n_frames, rate_hz);
    return (QpSteady){run.first + part.first, part.n_frames, run.level_dbfs,
                      run.warnings | part.warnings};
}

/*
 * The slope d of a sine obeys d[n] + d[n-2] = 2 cos(w) d[n-1]. This is the most that a block breaks
 * that rule by, with w fitted to the block. `rounding` is what is too small to matter.
 */
static double surprise(const double *x, size_t n_frames, double *rounding)
{
    double product = 0, energy = 1e-200, most = 0;
    for (size_t i = 3; i < n_frames; i++) {
        double middle = x[i - 1] - x[i - 2];
        product += middle * (x[i] - x[i - 3] - middle);
        energy += middle * middle;
    }
    for (size_t i = 3; i < n_frames; i++)
        most = MAX(most, fabs(x[i] - x[i - 3] - (1 + product / energy) * (x[i - 1] - x[i - 2])));
    *rounding = MAX(*rounding, 1e-6 * sqrt(energy / (double)n_frames));
    return most;
}

QpSteady qp_steady_unbroken(const double *samples, size_t n_frames, double rate_hz)
{
    size_t n_blocks = n_frames / (size_t)(block_s * rate_hz);
    if (n_blocks < 3)
        return (QpSteady){.n_frames = n_frames};
    size_t n_block = (n_frames - 3) / n_blocks;
    g_autofree double *surprises = g_new(double, n_blocks);
    double rounding = 0;
    for (size_t b = 0; b < n_blocks; b++)
        surprises[b] = surprise(samples + b * n_block, n_block + 3, &rounding);
    double limit = break_ratio * qp_median(surprises, n_blocks) + rounding;
    QpSteady best = {0};
    for (size_t b = 0, first = 0; b <= n_blocks; b++) {
        if (b < n_blocks && surprises[b] <= limit)
            continue;
        if ((b - first) * n_block > best.n_frames)
            best = (QpSteady){first * n_block + 3, (b - first) * n_block, 0, best.warnings};
        /* A break in the first or the last block is the tone's own beginning or end. */
        best.warnings |= b > 0 && b + 1 < n_blocks ? QP_WARNING_DROPOUT : 0;
        first = b + 1;
    }
    return best;
}
