/* Measures a sound file on a worker thread. */
#include "model/file_job.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

#include "base/error.h"
#include "model/background.h"

static const char types[] = "true-peak,peak,din,nordic,bbc,ebu,vu,rms,loudness,correlation";

struct _QpFileJob {
    GObject parent;
    char *path;
    atomic_bool cancelled;
    _Atomic double done_s;
    _Atomic double total_s;

    QpSource *source; /* these two are the worker's until it returns */
    QpMeterRun *meter_run;
    GError *error;
};

G_DEFINE_FINAL_TYPE(QpFileJob, qp_file_job, G_TYPE_OBJECT)

static guint ended_signal;

static gboolean open_meter_run(QpFileJob *self, GError **error)
{
    QpMeterRequest request = {0};
    if (!self->path) {
        g_set_error(error, QP_ERROR, QP_ERROR_FILE,
                    _("The file is not on this computer. Copy it here first."));
        return FALSE;
    }
    self->source = qp_source_open_file(self->path, error);
    if (!self->source || !qp_meter_request_parse(&request, types, error))
        return FALSE;
    self->meter_run = qp_meter_run_new(self->source, &request);
    self->total_s = (double)self->source->n_expected / self->source->rate_hz;
    return TRUE;
}

static gboolean measure(QpFileJob *self, GError **error)
{
    while (!self->meter_run->ended) {
        if (self->cancelled || !qp_meter_run_step(self->meter_run, QP_BLOCK_FRAMES, error))
            return FALSE;
        self->done_s = qp_meter_run_elapsed_s(self->meter_run);
    }
    return qp_meter_run_finish(self->meter_run, error);
}

static gboolean work(gpointer job, GError **error)
{
    QpFileJob *self = job;
    if (!open_meter_run(self, error) || !measure(self, error))
        g_clear_pointer(&self->meter_run, qp_meter_run_free);
    return self->meter_run != NULL;
}

static void on_worked(gpointer job, const GError *error)
{
    g_autoptr(QpFileJob) self = job;
    self->error = error ? g_error_copy(error) : NULL;
    if (!self->cancelled)
        g_signal_emit(self, ended_signal, 0);
}

QpFileJob *qp_file_job_start(GFile *file)
{
    QpFileJob *self = g_object_new(QP_TYPE_FILE_JOB, NULL);
    self->path = g_file_get_path(file);
    qp_background_run(work, on_worked, g_object_ref(self));
    return self;
}

void qp_file_job_cancel(QpFileJob *self)
{
    self->cancelled = TRUE;
}

double qp_file_job_done_s(QpFileJob *self)
{
    return self->done_s;
}

double qp_file_job_total_s(QpFileJob *self)
{
    return self->total_s;
}

const QpMeterRun *qp_file_job_meter_run(QpFileJob *self)
{
    return self->meter_run;
}

const GError *qp_file_job_error(QpFileJob *self)
{
    return self->error;
}

static void qp_file_job_finalize(GObject *object)
{
    QpFileJob *self = QP_FILE_JOB(object);
    g_clear_pointer(&self->meter_run, qp_meter_run_free);
    g_clear_pointer(&self->source, qp_source_free);
    g_clear_error(&self->error);
    g_free(self->path);
    G_OBJECT_CLASS(qp_file_job_parent_class)->finalize(object);
}

static void qp_file_job_class_init(QpFileJobClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_file_job_finalize;
    ended_signal = g_signal_new("ended", QP_TYPE_FILE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void qp_file_job_init(QpFileJob *self)
{
}
