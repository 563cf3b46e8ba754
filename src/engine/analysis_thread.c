/* Runs an analysis on a thread of its own, over the live inputs or a sound file. */
#include "engine/analysis_thread.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

#include "base/error.h"

enum {
    /* Each waits a tenth of a second, and the longest period is 8192 frames at 8 kHz. */
    EMPTY_READS_IN_A_STALL = 15
};

/* Its owner and its thread each hold a reference. */
struct QpWorker {
    const QpAnalysis *analysis;
    char *path;
    QpChannelRange range;
    atomic_bool cancelled;

    QpSource *source; /* the thread's, down to the lock */
    gpointer state;
    gpointer settings;
    unsigned n_channels;
    unsigned n_empty_reads;
    guint64 n_fed;
    guint64 n_fed_at_report;
    QpWorkerStatus progress;
    GError *error;

    GMutex lock; /* guards all that follows, and is never held while the analysis runs */
    QpWorkerStatus status;
    gpointer result;
    gpointer new_settings;
};

static void clear_worker(gpointer data)
{
    QpWorker *worker = data;
    g_clear_pointer(&worker->result, worker->analysis->free_result);
    g_clear_error(&worker->error);
    g_mutex_clear(&worker->lock);
    g_free(worker->new_settings);
    g_free(worker->settings);
    g_free(worker->path);
}

static void publish(QpWorker *worker, gpointer result)
{
    gpointer spare = result;
    g_mutex_lock(&worker->lock);
    worker->status = worker->progress;
    if (result && !worker->new_settings) {
        spare = worker->result;
        worker->result = result;
    }
    g_mutex_unlock(&worker->lock);
    g_clear_pointer(&spare, worker->analysis->free_result);
}

static void drop_state(QpWorker *worker)
{
    g_clear_pointer(&worker->state, worker->analysis->free_state);
}

static void heed_settings(QpWorker *worker)
{
    const QpAnalysis *analysis = worker->analysis;
    g_mutex_lock(&worker->lock);
    gpointer settings = g_steal_pointer(&worker->new_settings);
    g_mutex_unlock(&worker->lock);
    if (!settings)
        return;
    if (worker->state && !(analysis->adjust && analysis->adjust(worker->state, settings)))
        drop_state(worker);
    g_free(worker->settings);
    worker->settings = settings;
}

static gboolean prepare(QpWorker *worker, unsigned n_channels, GError **error)
{
    const QpAnalysis *analysis = worker->analysis;
    const QpSource *source = worker->source;
    if (source->rate_hz != worker->progress.rate_hz || n_channels != worker->n_channels ||
        (source->after_cut && !analysis->cut))
        drop_state(worker);
    if (!worker->state || source->after_cut)
        worker->n_fed = worker->n_fed_at_report = 0;
    worker->progress.rate_hz = source->rate_hz;
    worker->n_channels = n_channels;
    if (!worker->state)
        worker->state = analysis->make(source->rate_hz, n_channels, worker->settings, error);
    else if (source->after_cut)
        analysis->cut(worker->state);
    return worker->state != NULL;
}

static gpointer report_if_due(QpWorker *worker)
{
    double since_s = (double)(worker->n_fed - worker->n_fed_at_report) / worker->source->rate_hz;
    if (!worker->source->is_live || since_s < worker->analysis->report_interval_s)
        return NULL;
    worker->n_fed_at_report = worker->n_fed;
    return worker->analysis->report(worker->state);
}

static gboolean step(QpWorker *worker, QpBlock *block, GError **error)
{
    QpWorkerStatus *progress = &worker->progress;
    if (!qp_source_read(worker->source, block, QP_BLOCK_FRAMES, error))
        return FALSE;
    QpBlock view = qp_block_pick(block, worker->range);
    gpointer result = NULL;
    heed_settings(worker);
    if (view.n_frames > 0 && view.n_channels > 0) {
        if (!prepare(worker, view.n_channels, error))
            return FALSE;
        worker->analysis->feed(worker->state, &view);
        worker->n_fed += view.n_frames;
        worker->n_empty_reads = 0;
        progress->is_flowing = worker->source->is_live;
        progress->done_s = (double)worker->n_fed / progress->rate_hz;
        progress->whole_s += (double)view.n_frames / progress->rate_hz;
        result = report_if_due(worker);
    } else if (++worker->n_empty_reads >= EMPTY_READS_IN_A_STALL) {
        progress->is_flowing = FALSE;
    }
    if (progress->n_cuts != worker->source->n_dropouts)
        progress->whole_s = 0;
    progress->n_cuts = worker->source->n_dropouts;
    progress->warnings = worker->source->warnings;
    publish(worker, result);
    return TRUE;
}

static gboolean open_file(QpWorker *worker, GError **error)
{
    worker->source = qp_source_open_file(worker->path, error);
    if (!worker->source)
        return FALSE;
    worker->progress.n_offered = worker->source->n_channels;
    worker->progress.total_s = (double)worker->source->n_expected / worker->source->rate_hz;
    return TRUE;
}

static gpointer analyse(QpWorker *worker, GError **error)
{
    if (worker->path && !open_file(worker, error))
        return NULL;
    g_autoptr(QpBlock) block =
        qp_block_new(worker->path ? worker->source->n_channels : QP_MAX_CHANNELS);
    while (!worker->source->ended)
        if (worker->cancelled || !step(worker, block, error))
            return NULL;
    if (worker->state)
        return worker->analysis->conclude(worker->state, error);
    g_set_error(error, QP_ERROR, QP_ERROR_SIGNAL, _("There is no audio to measure."));
    return NULL;
}

static gpointer run(gpointer data)
{
    QpWorker *worker = data;
    gpointer result = analyse(worker, &worker->error);
    g_clear_pointer(&worker->source, qp_source_free);
    worker->progress.is_flowing = FALSE;
    worker->progress.ended = TRUE;
    worker->progress.error = worker->error;
    publish(worker, result);
    drop_state(worker);
    g_atomic_rc_box_release_full(worker, clear_worker);
    return NULL;
}

static QpWorker *start(QpWorker plan, gconstpointer settings)
{
    QpWorker *worker = g_atomic_rc_box_dup(sizeof plan, &plan);
    worker->settings = g_memdup2(settings, plan.analysis->settings_size);
    g_mutex_init(&worker->lock);
    g_thread_unref(g_thread_new("analysis", run, g_atomic_rc_box_acquire(worker)));
    return worker;
}

QpWorker *qp_worker_start_live(const QpAnalysis *analysis, gconstpointer settings, QpTaps *taps,
                               QpChannelRange range)
{
    QpSource *source = qp_taps_open(taps, range);
    return start((QpWorker){.analysis = analysis, .range = QP_ALL_CHANNELS, .source = source},
                 settings);
}

QpWorker *qp_worker_start_file(const QpAnalysis *analysis, gconstpointer settings, const char *path,
                               QpChannelRange range)
{
    return start((QpWorker){.analysis = analysis, .path = g_strdup(path), .range = range},
                 settings);
}

void qp_worker_free(QpWorker *worker)
{
    worker->cancelled = TRUE;
    g_atomic_rc_box_release_full(worker, clear_worker);
}

void qp_worker_adjust(QpWorker *worker, gconstpointer settings)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&worker->lock);
    g_free(worker->new_settings);
    worker->new_settings = g_memdup2(settings, worker->analysis->settings_size);
    g_clear_pointer(&worker->result, worker->analysis->free_result);
}

gpointer qp_worker_take(QpWorker *worker, QpWorkerStatus *status)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&worker->lock);
    *status = worker->status;
    return g_steal_pointer(&worker->result);
}
