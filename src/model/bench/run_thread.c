/* The thread that carries out a run. */
#include "model/bench/run_thread.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/c_locale_text.h"
#include "base/error.h"
#include "base/lock.h"

static const double unseen_db = 0.05;

/* Away from JACK, the job knows its pace only when so many takes have begun. */
enum {
    N_TELLING_TAKES = 3
};

struct QpBenchThread {
    const QpBenchConfig *config;
    GThread *thread;
    GCancellable *cancellable;
    QpResultSet *result_set; /* these three are the thread's until it is joined */
    GString *notices;
    GError *error;

    GMutex lock; /* over all that follows */
    GCond answered;
    GQueue results;
    QpBenchProgress progress;
    QpProgress told; /* at the start of the present take */
    gint64 told_us;
    unsigned n_takes;
    gboolean is_released, goes_on;
    double answer;
};

static gboolean on_ask(void *data, const QpQuestion *question, double *answer)
{
    QpBenchThread *self = data;
    QP_LOCK(&self->lock);
    self->progress.question = *question;
    self->goes_on = FALSE;
    while (self->progress.question.text && !g_cancellable_is_cancelled(self->cancellable))
        g_cond_wait(&self->answered, &self->lock);
    self->progress.question.text = NULL;
    *answer = self->answer;
    return self->goes_on;
}

static void on_progress(void *data, const QpProgress *progress)
{
    QpBenchThread *self = data;
    QP_LOCK(&self->lock);
    self->told = *progress;
    self->told_us = g_get_monotonic_time();
    self->n_takes++;
}

static void on_found(void *data, const QpResult *result)
{
    QpBenchThread *self = data;
    QP_LOCK(&self->lock);
    g_queue_push_tail(&self->results, qp_result_copy(result));
}

static void on_notice(void *data, const char *text)
{
    QpBenchThread *self = data;
    g_string_append_printf(self->notices, "%s%s", self->notices->len ? " " : "", text);
}

/* The user agreed to a peak that was reckoned before there was a link. */
static gboolean keeps_to_peak(const QpBenchConfig *config, const QpJob *job, GError **error)
{
    double peak_dbfs = -INFINITY;
    if (config->ports[QP_OUTPUT])
        qp_job_estimate(job, &peak_dbfs);
    return peak_dbfs <= config->peak_dbfs + unseen_db ||
           qp_usage_error(
               error,
               _("The run would be louder than was said, so nothing was sent. Press Run again."));
}

static char *describe_link(const QpLinkRequest *request)
{
    GStrv sends = (GStrv)request->ports[QP_OUTPUT], returns = (GStrv)request->ports[QP_INPUT];
    if (!returns)
        return qp_link_describe_target(request);
    g_autofree char *from = g_strjoinv(", ", returns);
    g_autofree char *to = sends ? g_strjoinv(", ", sends) : NULL;
    return to ? QP_C_LOCALE_PRINTF(_("JACK, to %s and back from %s"), to, from)
              : QP_C_LOCALE_PRINTF(_("JACK, from a far end at %s"), from);
}

static void run_job(QpBenchThread *self)
{
    const QpBenchConfig *config = self->config;
    g_autofree char *client_name = g_strdup_printf("quasipeak-bench-%d", (int)getpid());
    QpLinkRequest request = {config->kind,
                             {config->rate_hz, config->n_channels, config->bits, self->cancellable},
                             config->target,
                             config->limit_s,
                             config->capture_path,
                             client_name,
                             config->server_name,
                             .ports = {(const char *const *)config->ports[QP_INPUT],
                                       (const char *const *)config->ports[QP_OUTPUT]}};
    g_autoptr(QpJack) jack = NULL;
    g_autoptr(QpLink) link = qp_link_open(&request, &jack, &self->error);
    g_autofree char *link_name = describe_link(&request);
    QpJob job = qp_bench_config_job(config);
    job.link = link;
    job.link_name = link_name;
    job.ask = on_ask;
    job.progress = on_progress;
    job.found = on_found;
    job.notice = on_notice;
    job.data = self;
    if (link && keeps_to_peak(config, &job, &self->error))
        qp_job_run(&job, &self->result_set, &self->error);
}

static gboolean wait_for_release(QpBenchThread *self)
{
    QP_LOCK(&self->lock);
    while (!self->is_released && !g_cancellable_is_cancelled(self->cancellable))
        g_cond_wait(&self->answered, &self->lock);
    return self->is_released || qp_interruption_error(&self->error);
}

void qp_bench_thread_release(QpBenchThread *self)
{
    QP_LOCK(&self->lock);
    self->is_released = TRUE;
    g_cond_signal(&self->answered);
}

static gpointer work(gpointer data)
{
    QpBenchThread *self = data;
    if (wait_for_release(self))
        run_job(self);
    QP_LOCK(&self->lock);
    self->progress.has_ended = TRUE;
    return NULL;
}

QpBenchThread *qp_bench_thread_start(const QpBenchConfig *config)
{
    QpBenchThread *self = g_new0(QpBenchThread, 1);
    self->config = config;
    self->cancellable = g_cancellable_new();
    self->notices = g_string_new(NULL);
    g_mutex_init(&self->lock);
    g_cond_init(&self->answered);
    self->thread = g_thread_new("bench", work, self);
    return self;
}

QpBenchProgress qp_bench_thread_progress(QpBenchThread *self)
{
    QP_LOCK(&self->lock);
    const QpProgress *told = &self->told;
    QpBenchProgress progress = self->progress;
    progress.method = told->method;
    progress.step = told->step;
    progress.is_waiting = self->config->kind == QP_LINK_RECEIVE && self->n_takes < 2;
    progress.left_s = NAN;
    if (self->n_takes == 0 || progress.is_waiting)
        return progress;
    gboolean is_live = qp_link_is_live(self->config->kind);
    double since_s = (double)(g_get_monotonic_time() - self->told_us) / G_USEC_PER_SEC;
    double into_take_s = is_live ? fmin(since_s, told->take_s) : 0;
    progress.fraction = (told->done_s + into_take_s) / told->total_s;
    if (is_live || self->n_takes >= N_TELLING_TAKES)
        progress.left_s = fmax(told->left_s - into_take_s, 0);
    return progress;
}

QpResult *qp_bench_thread_take(QpBenchThread *self)
{
    QP_LOCK(&self->lock);
    return g_queue_pop_head(&self->results);
}

void qp_bench_thread_answer(QpBenchThread *self, gboolean goes_on, double answer)
{
    QP_LOCK(&self->lock);
    self->progress.question.text = NULL;
    self->goes_on = goes_on;
    self->answer = answer;
    g_cond_signal(&self->answered);
}

void qp_bench_thread_cancel(QpBenchThread *self)
{
    g_cancellable_cancel(self->cancellable);
    qp_bench_thread_answer(self, FALSE, NAN);
}

QpResultSet *qp_bench_thread_join(QpBenchThread *self, char **notices, GError **error)
{
    g_thread_join(self->thread);
    if (self->error)
        g_propagate_error(error, self->error);
    *notices = g_string_free(self->notices, self->notices->len == 0);
    return self->result_set;
}

void qp_bench_thread_free(QpBenchThread *self)
{
    g_object_unref(self->cancellable);
    g_queue_clear_full(&self->results, (GDestroyNotify)qp_result_free);
    g_mutex_clear(&self->lock);
    g_cond_clear(&self->answered);
    g_free(self);
}
