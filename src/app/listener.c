/* A page's analysis: what it listens to, and its newest result. */
#include "app/listener.h"

enum {
    POLL_MS = 30
};

struct _QpListener {
    GObject parent;
    QpInstrument *instrument;
    const QpAnalysis *analysis;
    gpointer settings;
    unsigned most_channels;
    gboolean is_shown;
    GFile *file;
    unsigned n_file_channels;
    QpChannelRange live_choice; /* it is kept while there are too few inputs for it */
    QpChannelRange file_choice;
    QpChannelRange in_use;
    gboolean was_demo;

    QpWorker *worker;
    guint poll_id;
    QpWorkerStatus status;
    gpointer result;
};

G_DEFINE_FINAL_TYPE(QpListener, qp_listener, G_TYPE_OBJECT)

static guint changed_signal;

static void set_result(QpListener *self, gpointer result)
{
    g_clear_pointer(&self->result, self->analysis->free_result);
    self->result = result;
}

static gboolean on_poll(gpointer data)
{
    QpListener *self = data;
    QpWorkerStatus before = self->status, *now = &self->status;
    gpointer result = qp_worker_take(self->worker, now);
    gboolean is_cut = now->n_cuts != before.n_cuts, ended = now->ended;
    if (result || is_cut)
        set_result(self, result);
    if (!self->file && !now->is_flowing)
        set_result(self, NULL);
    self->n_file_channels = MAX(self->n_file_channels, now->n_offered);
    if (ended)
        self->poll_id = 0;
    if (result || is_cut || ended || self->file || now->is_flowing != before.is_flowing)
        g_signal_emit(self, changed_signal, 0);
    return !ended;
}

static void stop(QpListener *self)
{
    g_clear_handle_id(&self->poll_id, g_source_remove);
    g_clear_pointer(&self->worker, qp_worker_free);
    self->status = (QpWorkerStatus){0};
    set_result(self, NULL);
}

/* A file with no path fails to open under its address, which the message then names. */
static QpWorker *start_file(QpListener *self)
{
    g_autofree char *path =
        g_file_peek_path(self->file) ? g_file_get_path(self->file) : g_file_get_uri(self->file);
    return qp_worker_start_file(self->analysis, self->settings, path, self->file_choice);
}

void qp_listener_restart(QpListener *self)
{
    QpTaps *taps = qp_engine_taps(qp_instrument_engine(self->instrument));
    stop(self);
    self->in_use = qp_listener_range(self);
    self->was_demo = qp_instrument_is_demo(self->instrument);
    if (self->file)
        self->worker = start_file(self);
    else if (self->is_shown)
        self->worker = qp_worker_start_live(self->analysis, self->settings, taps, self->in_use);
    if (self->worker)
        self->poll_id = g_timeout_add(POLL_MS, on_poll, self);
    g_signal_emit(self, changed_signal, 0);
}

static void on_instrument_changed(QpListener *self)
{
    QpChannelRange range = qp_listener_range(self);
    if (self->file)
        return;
    if (range.first != self->in_use.first || range.most != self->in_use.most ||
        self->was_demo != qp_instrument_is_demo(self->instrument))
        qp_listener_restart(self);
    else
        g_signal_emit(self, changed_signal, 0);
}

QpListener *qp_listener_new(QpInstrument *instrument, const QpAnalysis *analysis,
                            gconstpointer settings, unsigned most_channels)
{
    QpListener *self = g_object_new(QP_TYPE_LISTENER, NULL);
    self->instrument = g_object_ref(instrument);
    self->analysis = analysis;
    self->settings = g_memdup2(settings, analysis->settings_size);
    self->most_channels = most_channels;
    self->live_choice = (QpChannelRange){0, most_channels};
    g_signal_connect_object(instrument, "changed", G_CALLBACK(on_instrument_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}

void qp_listener_set_shown(QpListener *self, gboolean shown)
{
    self->is_shown = shown;
    if (!self->file)
        qp_listener_restart(self);
}

void qp_listener_set_settings(QpListener *self, gconstpointer settings)
{
    g_free(self->settings);
    self->settings = g_memdup2(settings, self->analysis->settings_size);
    if (self->file || self->status.ended)
        qp_listener_restart(self);
    else if (self->worker)
        qp_worker_adjust(self->worker, settings);
}

void qp_listener_set_file(QpListener *self, GFile *file)
{
    g_set_object(&self->file, file);
    self->n_file_channels = 0;
    self->file_choice = (QpChannelRange){0, self->most_channels};
    qp_listener_restart(self);
}

GFile *qp_listener_file(QpListener *self)
{
    return self->file;
}

unsigned qp_listener_n_offered(QpListener *self)
{
    return self->file ? self->n_file_channels : qp_instrument_status(self->instrument).n_inputs;
}

unsigned qp_listener_most_channels(QpListener *self)
{
    return self->most_channels;
}

QpChannelRange qp_listener_range(QpListener *self)
{
    QpChannelRange range = self->file ? self->file_choice : self->live_choice;
    unsigned n_offered = qp_listener_n_offered(self);
    if (range.first + range.most > n_offered)
        return (QpChannelRange){0, MIN(n_offered, self->most_channels)};
    return range;
}

/* To choose every channel is to choose those that are added later too. */
void qp_listener_set_range(QpListener *self, QpChannelRange range)
{
    if (range.most >= MIN(qp_listener_n_offered(self), self->most_channels))
        range.most = self->most_channels;
    *(self->file ? &self->file_choice : &self->live_choice) = range;
    qp_listener_restart(self);
}

gconstpointer qp_listener_result(QpListener *self)
{
    return self->result;
}

const QpWorkerStatus *qp_listener_status(QpListener *self)
{
    return &self->status;
}

static void qp_listener_finalize(GObject *object)
{
    QpListener *self = QP_LISTENER(object);
    stop(self);
    g_clear_object(&self->file);
    g_object_unref(self->instrument);
    g_free(self->settings);
    G_OBJECT_CLASS(qp_listener_parent_class)->finalize(object);
}

static void qp_listener_class_init(QpListenerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_listener_finalize;
    changed_signal = g_signal_new("changed", QP_TYPE_LISTENER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void qp_listener_init(QpListener *self)
{
}
