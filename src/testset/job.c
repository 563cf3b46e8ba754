/* Ties a plan, a link, a reference and limits into a result set. */
#include "testset/job.h"

#include <glib/gi18n.h>

#include "base/c_locale_text.h"
#include "base/error.h"
#include "testset/full_scale.h"
#include "testset/limit_check.h"
#include "testset/reference.h"

typedef struct {
    const QpJob *job;
    QpResultSet *result_set;
    QpProgress progress;
    GTimer *timer;  /* runs from the second take on, since the first may wait for a far end */
    double timed_s; /* the audio that it has timed */
} Work;

static double alignment_of(const QpCalibration *calibrations)
{
    return calibrations ? qp_calibration_alignment_dbfs(*calibrations) : QP_DEFAULT_ALIGNMENT_DBFS;
}

/* Levels are sent by the first output's alignment, and noise is read by each input's own. */
static QpRunItem *items_of(const QpJob *job)
{
    QpRunItem *items =
        qp_plan_items(job->plan, alignment_of(job->outputs ? job->outputs : job->inputs));
    for (unsigned i = 0; job->inputs && i < job->plan->steps->len; i++)
        if (!qp_plan_fixes_alignment(job->plan, i)) {
            items[i].settings.alignment_dbfs = alignment_of(job->inputs);
            items[i].inputs = job->inputs;
        }
    return items;
}

gboolean qp_job_check(const QpJob *job, GError **error)
{
    const QpLink *link = job->link;
    return !job->reference ||
           qp_reference_check(job->reference, link->rate_hz, link->n_channels, link->bits, error);
}

double qp_job_estimate(const QpJob *job, double *peak_dbfs)
{
    g_autofree QpRunItem *items = items_of(job);
    return qp_run_estimate(&(QpRun){job->link, .ask = job->ask}, items, job->plan->steps->len,
                           peak_dbfs);
}

static gboolean on_question(void *data, const QpQuestion *question, double *answer)
{
    Work *work = data;
    gboolean was_timing = g_timer_is_active(work->timer);
    g_timer_stop(work->timer);
    gboolean goes_on = work->job->ask(work->job->data, question, answer);
    if (was_timing)
        g_timer_continue(work->timer);
    return goes_on;
}

static void on_beginning(void *data, size_t item)
{
    Work *work = data;
    work->progress.step = (unsigned)item;
    work->progress.method = qp_plan_step(work->job->plan, work->progress.step)->method;
}

static void on_playing(void *data, double seconds)
{
    Work *work = data;
    QpProgress *progress = &work->progress;
    if (g_timer_is_active(work->timer))
        work->timed_s += progress->take_s;
    else if (progress->take_s > 0)
        g_timer_start(work->timer);
    progress->done_s += progress->take_s;
    progress->take_s = seconds;
    progress->total_s = fmax(progress->total_s, progress->done_s + seconds);
    double pace = work->timed_s > 0 ? g_timer_elapsed(work->timer, NULL) / work->timed_s : 1;
    progress->left_s = pace * (progress->total_s - progress->done_s);
    work->job->progress(work->job->data, progress);
}

static void take_out_reference(Work *work, QpResult *result)
{
    g_autofree char *why_not = qp_reference_apply(work->job->reference, work->result_set, result);
    if (!why_not)
        return;
    g_autofree char *text = QP_C_LOCALE_PRINTF(_("The reference is left out of %s: %s."),
                                               result->method->id, qp_text_translated(why_not));
    g_autofree char *before = work->result_set->reference;
    work->result_set->reference = QP_C_LOCALE_TEXT(
        g_strjoin(" ", qp_text_translated(before), qp_text_translated(text), NULL));
    if (work->job->notice)
        work->job->notice(work->job->data, qp_text_translated(text));
}

/* Noise in dBq0ps goes by the input's alignment level, so a gain that only brings the output's
 * alignment level to that one is no gain. */
static void allow_for_alignments(const QpJob *job, QpResult *result)
{
    for (unsigned c = 0; c < result->n_channels; c++) {
        GArray *details = result->channels[c].details;
        for (unsigned i = 0; i < details->len; i++)
            if (g_str_equal(g_array_index(details, QpDetail, i).key, QP_LOOP_GAIN_KEY))
                g_array_index(details, QpDetail, i).value -=
                    alignment_of(job->inputs + c) -
                    alignment_of(job->outputs ? job->outputs : job->inputs);
    }
}

static void on_found(void *data, size_t item, QpResult *result)
{
    Work *work = data;
    const QpJob *job = work->job;
    if (job->reference)
        take_out_reference(work, result);
    if (g_str_equal(result->method->unit, "dBq0ps") && job->inputs &&
        !qp_plan_fixes_alignment(job->plan, (unsigned)item))
        allow_for_alignments(job, result);
    qp_full_scale_add_analogue(result, job->outputs, job->inputs);
    qp_full_scale_apply(result);
    qp_result_judge(result, &qp_plan_step(job->plan, (unsigned)item)->limits);
    g_ptr_array_add(work->result_set->results, result);
    if (job->found)
        job->found(job->data, result);
}

static char *valid_copy(const char *text)
{
    return text ? g_utf8_make_valid(text, -1) : NULL;
}

static QpResultSet *begin_result_set(const QpJob *job)
{
    QpResultSet *result_set =
        qp_result_set_new(job->link->rate_hz, job->link->n_channels, job->link->bits);
    result_set->equipment = valid_copy(job->equipment);
    result_set->notes = valid_copy(job->notes);
    result_set->plan = valid_copy(job->plan->name);
    result_set->link = valid_copy(job->link_name);
    if (job->reference) {
        g_autofree char *name = valid_copy(job->reference_name);
        result_set->reference =
            QP_C_LOCALE_PRINTF("%s (%s).", name ? name : _("The bare interface"),
                               job->reference->date ? job->reference->date : "?");
    }
    result_set->has_calibrations = job->outputs || job->inputs;
    for (unsigned c = 0; result_set->has_calibrations && c < result_set->n_channels; c++) {
        QpCalibration assumed =
            qp_calibration_assume(alignment_of(job->outputs ? job->outputs : job->inputs), NULL);
        result_set->outputs[c] = job->outputs ? job->outputs[c] : assumed;
        result_set->inputs[c] = job->inputs ? job->inputs[c] : assumed;
    }
    return result_set;
}

static gboolean run_plan(const QpJob *job, QpResultSet *result_set, GError **error)
{
    g_autofree QpRunItem *items = items_of(job);
    g_autoptr(GTimer) timer = g_timer_new();
    g_timer_stop(timer);
    Work work = {job,
                 result_set,
                 {.n_steps = job->plan->steps->len,
                  .total_s = job->progress ? qp_job_estimate(job, NULL) : 0},
                 .timer = timer};
    QpRun run = {job->link,    job->ask ? on_question : NULL,
                 on_beginning, job->progress ? on_playing : NULL,
                 on_found,     &work};
    return qp_run(&run, items, job->plan->steps->len, error);
}

gboolean qp_job_run(const QpJob *job, QpResultSet **result_set, GError **error)
{
    g_autoptr(GError) cause = NULL;
    *result_set = begin_result_set(job);
    (*result_set)->is_incomplete =
        !qp_job_check(job, &cause) || !run_plan(job, *result_set, &cause);
    if (!cause)
        return TRUE;
    if (g_cancellable_is_cancelled(job->link->cancellable))
        qp_fail(error, QP_ERROR_CANCELLED, _("The run was stopped before its end."));
    else
        g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}
