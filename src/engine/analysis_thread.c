/* Runs an analysis on a thread of its own, over the live inputs or a sound file. */
#include "engine/analysis_thread.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

#include "base/error.h"
#include "base/lock.h"

/* Its owner and its thread each hold a reference. */
struct QpAnalysisThread {
    const QpAnalysis *analysis;
    char *path; /* NULL when live, and for a file on another computer */
    QpChannelRange range;
    atomic_bool cancelled;

    QpSource *source; /* the thread's, down to the lock */
    gpointer state;
    gpointer settings;
    unsigned n_channels;
    guint64 n_fed;
    guint64 n_fed_at_report;
    QpAnalysisStatus progress;
    GError *error;

    GMutex lock; /* guards all that follows, and is never held while the analysis runs */
    QpAnalysisStatus status;
    gpointer result;
    gpointer new_settings;
};

static void clear_thread(gpointer data)
{
    QpAnalysisThread *self = data;
    g_clear_pointer(&self->result, self->analysis->free_result);
    g_clear_error(&self->error);
    g_mutex_clear(&self->lock);
    g_free(self->new_settings);
    g_free(self->settings);
    g_free(self->path);
}

static void publish(QpAnalysisThread *self, gpointer result)
{
    gpointer spare = result;
    g_mutex_lock(&self->lock);
    self->status = self->progress;
    if (result && !self->new_settings) {
        spare = self->result;
        self->result = result;
    }
    g_mutex_unlock(&self->lock);
    g_clear_pointer(&spare, self->analysis->free_result);
}

static void drop_state(QpAnalysisThread *self)
{
    g_clear_pointer(&self->state, self->analysis->free_state);
}

static void apply_settings(QpAnalysisThread *self)
{
    const QpAnalysis *analysis = self->analysis;
    g_mutex_lock(&self->lock);
    gpointer settings = g_steal_pointer(&self->new_settings);
    g_mutex_unlock(&self->lock);
    if (!settings)
        return;
    if (self->state && !(analysis->adjust && analysis->adjust(self->state, settings)))
        drop_state(self);
    g_free(self->settings);
    self->settings = settings;
}

static gboolean prepare(QpAnalysisThread *self, unsigned n_channels, GError **error)
{
    const QpAnalysis *analysis = self->analysis;
    QpSource *source = self->source;
    if (source->rate_hz != self->progress.rate_hz || n_channels != self->n_channels ||
        (source->after_discontinuity && !analysis->discontinuity))
        drop_state(self);
    if (!self->state || source->after_discontinuity)
        self->n_fed = self->n_fed_at_report = 0;
    self->progress.rate_hz = source->rate_hz;
    self->n_channels = n_channels;
    if (!self->state)
        self->state = analysis->make(source, n_channels, self->settings, error);
    else if (source->after_discontinuity)
        analysis->discontinuity(self->state);
    return self->state != NULL;
}

static gpointer report_if_due(QpAnalysisThread *self)
{
    double since_s = (double)(self->n_fed - self->n_fed_at_report) / self->source->rate_hz;
    if (!self->source->is_live || since_s < self->analysis->report_interval_s)
        return NULL;
    self->n_fed_at_report = self->n_fed;
    return self->analysis->report(self->state);
}

static gboolean step(QpAnalysisThread *self, QpBlock *block, GError **error)
{
    QpAnalysisStatus *progress = &self->progress;
    if (!qp_source_read(self->source, block, QP_BLOCK_FRAMES, error))
        return FALSE;
    QpBlock view = qp_block_pick(block, self->range);
    gpointer result = NULL;
    apply_settings(self);
    if (view.n_frames > 0 && view.n_channels > 0) {
        if (!prepare(self, view.n_channels, error))
            return FALSE;
        self->analysis->feed(self->state, &view);
        self->n_fed += view.n_frames;
        progress->is_flowing = self->source->is_live;
        progress->done_s = (double)self->n_fed / progress->rate_hz;
        progress->whole_s += (double)view.n_frames / progress->rate_hz;
        result = report_if_due(self);
    } else if (self->source->idle_s >= QP_STALL_S) {
        progress->is_flowing = FALSE;
    }
    if (progress->n_dropouts != self->source->n_dropouts)
        progress->whole_s = 0;
    progress->n_dropouts = self->source->n_dropouts;
    progress->warnings = self->source->warnings;
    publish(self, result);
    return TRUE;
}

static gboolean open_file(QpAnalysisThread *self, GError **error)
{
    if (!self->path)
        return qp_fail(error, QP_ERROR_FILE,
                       _("The file is not on this computer. Copy it here first."));
    self->source = qp_source_open_file(self->path, error);
    if (!self->source)
        return FALSE;
    self->progress.n_offered = self->source->n_channels;
    self->progress.total_s = (double)self->source->n_expected / self->source->rate_hz;
    return TRUE;
}

static gpointer analyse(QpAnalysisThread *self, GError **error)
{
    if (self->progress.is_file && !open_file(self, error))
        return NULL;
    g_autoptr(QpBlock) block =
        qp_block_new(self->path ? self->source->n_channels : QP_MAX_CHANNELS);
    while (!self->source->ended)
        if (self->cancelled || !step(self, block, error))
            return NULL;
    if (self->state)
        return self->analysis->conclude(self->state, error);
    qp_fail(error, QP_ERROR_SIGNAL, _("There is no audio to measure."));
    return NULL;
}

static gpointer run(gpointer data)
{
    QpAnalysisThread *self = data;
    gpointer result = analyse(self, &self->error);
    g_clear_pointer(&self->source, qp_source_free);
    self->progress.is_flowing = FALSE;
    self->progress.ended = TRUE;
    self->progress.error = self->error;
    publish(self, result);
    drop_state(self);
    g_atomic_rc_box_release_full(self, clear_thread);
    return NULL;
}

static QpAnalysisThread *start(QpAnalysisThread plan, gconstpointer settings)
{
    QpAnalysisThread *self = g_atomic_rc_box_dup(sizeof plan, &plan);
    self->settings = g_memdup2(settings, plan.analysis->settings_size);
    self->status = self->progress;
    g_mutex_init(&self->lock);
    g_thread_unref(g_thread_new("analysis", run, g_atomic_rc_box_acquire(self)));
    return self;
}

QpAnalysisThread *qp_analysis_thread_start_live(const QpAnalysis *analysis, gconstpointer settings,
                                                QpTaps *taps, QpChannelRange range)
{
    QpSource *source = qp_taps_open(taps, range);
    return start(
        (QpAnalysisThread){.analysis = analysis, .range = QP_ALL_CHANNELS, .source = source},
        settings);
}

QpAnalysisThread *qp_analysis_thread_start_file(const QpAnalysis *analysis, gconstpointer settings,
                                                GFile *file, QpChannelRange range)
{
    return start((QpAnalysisThread){.analysis = analysis,
                                    .path = g_file_get_path(file),
                                    .range = range,
                                    .progress.is_file = TRUE},
                 settings);
}

void qp_analysis_thread_free(QpAnalysisThread *self)
{
    self->cancelled = TRUE;
    g_atomic_rc_box_release_full(self, clear_thread);
}

void qp_analysis_thread_adjust(QpAnalysisThread *self, gconstpointer settings)
{
    QP_LOCK(&self->lock);
    g_free(self->new_settings);
    self->new_settings = g_memdup2(settings, self->analysis->settings_size);
    g_clear_pointer(&self->result, self->analysis->free_result);
}

gpointer qp_analysis_thread_take(QpAnalysisThread *self, QpAnalysisStatus *status)
{
    QP_LOCK(&self->lock);
    *status = self->status;
    return g_steal_pointer(&self->result);
}
