/* The thread that carries out an order. */
#include "model/bench/run_thread.h"

#include <math.h>

#include "model/bench/rig.h"

/* Away from JACK, the job knows its pace only when so many takes have begun. */
enum {
    N_TELLING_TAKES = 3
};

struct QpBenchWorker {
    const QpBenchOrder *order;
    GThread *thread;
    GCancellable *cancellable;
    GAsyncQueue *results;
    QpRecord *record; /* these three are the thread's until it is joined */
    GString *notices;
    GError *error;

    GMutex lock; /* over all that follows */
    GCond answered;
    QpBenchProgress progress;
    QpProgress told; /* at the start of the present take */
    gint64 told_us;
    unsigned n_takes;
    gboolean goes_on;
    double answer;
};

#define LOCK(worker)                                                                               \
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&(worker)->lock)

static gboolean on_ask(void *data, const QpQuestion *question, double *answer)
{
    QpBenchWorker *worker = data;
    LOCK(worker);
    worker->progress.question = *question;
    worker->goes_on = FALSE;
    while (worker->progress.question.text && !g_cancellable_is_cancelled(worker->cancellable))
        g_cond_wait(&worker->answered, &worker->lock);
    worker->progress.question.text = NULL;
    *answer = worker->answer;
    return worker->goes_on;
}

static void on_progress(void *data, const QpProgress *progress)
{
    QpBenchWorker *worker = data;
    LOCK(worker);
    worker->told = *progress;
    worker->told_us = g_get_monotonic_time();
    worker->n_takes++;
}

static void on_found(void *data, const QpResult *result)
{
    QpBenchWorker *worker = data;
    g_async_queue_push(worker->results, qp_result_copy(result));
}

static void on_notice(void *data, const char *text)
{
    QpBenchWorker *worker = data;
    g_string_append_printf(worker->notices, "%s%s", worker->notices->len ? " " : "", text);
}

static gpointer work(gpointer data)
{
    QpBenchWorker *worker = data;
    QpJob job = qp_bench_order_job(worker->order);
    job.ask = on_ask;
    job.progress = on_progress;
    job.found = on_found;
    job.notice = on_notice;
    job.data = worker;
    qp_bench_rig_run(worker->order, job, worker->cancellable, &worker->record, &worker->error);
    LOCK(worker);
    worker->progress.has_ended = TRUE;
    return NULL;
}

QpBenchWorker *qp_bench_worker_start(const QpBenchOrder *order)
{
    QpBenchWorker *worker = g_new0(QpBenchWorker, 1);
    worker->order = order;
    worker->cancellable = g_cancellable_new();
    worker->results = g_async_queue_new_full((GDestroyNotify)qp_result_free);
    worker->notices = g_string_new(NULL);
    g_mutex_init(&worker->lock);
    g_cond_init(&worker->answered);
    worker->thread = g_thread_new("bench", work, worker);
    return worker;
}

QpBenchProgress qp_bench_worker_progress(QpBenchWorker *worker)
{
    LOCK(worker);
    const QpProgress *told = &worker->told;
    QpBenchProgress progress = worker->progress;
    progress.method = told->method;
    progress.step = told->step;
    progress.is_waiting = worker->order->way == QP_BENCH_RECEIVE && worker->n_takes < 2;
    progress.left_s = NAN;
    if (worker->n_takes == 0 || progress.is_waiting)
        return progress;
    gboolean is_live = qp_bench_way_is_live(worker->order->way);
    double since_s = (double)(g_get_monotonic_time() - worker->told_us) / G_USEC_PER_SEC;
    double into_take_s = is_live ? fmin(since_s, told->take_s) : 0;
    progress.fraction = (told->done_s + into_take_s) / told->total_s;
    if (is_live || worker->n_takes >= N_TELLING_TAKES)
        progress.left_s = fmax(told->left_s - into_take_s, 0);
    return progress;
}

QpResult *qp_bench_worker_take(QpBenchWorker *worker)
{
    return g_async_queue_try_pop(worker->results);
}

void qp_bench_worker_answer(QpBenchWorker *worker, gboolean goes_on, double answer)
{
    LOCK(worker);
    worker->progress.question.text = NULL;
    worker->goes_on = goes_on;
    worker->answer = answer;
    g_cond_signal(&worker->answered);
}

void qp_bench_worker_cancel(QpBenchWorker *worker)
{
    g_cancellable_cancel(worker->cancellable);
    qp_bench_worker_answer(worker, FALSE, NAN);
}

QpRecord *qp_bench_worker_join(QpBenchWorker *worker, GError **error)
{
    g_thread_join(worker->thread);
    if (worker->error)
        g_propagate_error(error, g_steal_pointer(&worker->error));
    return g_steal_pointer(&worker->record);
}

char *qp_bench_worker_notices(QpBenchWorker *worker)
{
    return worker->notices->len ? g_strdup(worker->notices->str) : NULL;
}

void qp_bench_worker_free(QpBenchWorker *worker)
{
    g_string_free(worker->notices, TRUE);
    g_object_unref(worker->cancellable);
    g_async_queue_unref(worker->results);
    g_mutex_clear(&worker->lock);
    g_cond_clear(&worker->answered);
    g_free(worker);
}
