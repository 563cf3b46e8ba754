/* A page's analysis: what it listens to, and its newest result. */
#include "model/analysis_runner.h"

#include "base/read_file.h"
#include "model/calibration.h"

enum {
    POLL_MS = 30,
    FIGURES_INTERVAL_MS = 250,
    SETTLING_MS = 500 /* for an old source to leave the rings, or the demo's equipment */
};

struct _QpListener {
    GObject parent;
    QpInstrument *instrument;
    QpListening listening;
    gpointer settings;
    gboolean is_shown;
    GFile *file;
    unsigned n_file_channels;
    QpChannelRange live_choice; /* it is kept while there are too few inputs for it */
    QpChannelRange file_choice;
    char *wiring; /* of the inputs in use */
    QpCalibration calibrations[QP_MAX_CHANNELS];

    QpWorker *worker;
    guint poll_id, settling_id;
    guint figures_id; /* while the figures rest */
    gboolean has_news;
    QpWorkerStatus status;
    gpointer result;
};

G_DEFINE_FINAL_TYPE(QpListener, qp_listener, G_TYPE_OBJECT)

static guint changed_signal, figures_signal, source_signal;

static gboolean tell_figures(gpointer data)
{
    QpListener *self = data;
    if (!self->has_news) {
        self->figures_id = 0;
        return G_SOURCE_REMOVE;
    }
    self->has_news = FALSE;
    g_signal_emit(self, figures_signal, 0);
    return G_SOURCE_CONTINUE;
}

static void tell(QpListener *self)
{
    g_signal_emit(self, changed_signal, 0);
    self->has_news = TRUE;
    if (self->figures_id)
        return;
    self->figures_id = g_timeout_add(FIGURES_INTERVAL_MS, tell_figures, self);
    tell_figures(self);
}

void qp_listener_announce(QpListener *self)
{
    g_clear_handle_id(&self->figures_id, g_source_remove);
    tell(self);
}

/* So that a page does not say that there is no audio each time that it begins again. */
static gboolean expects_audio(QpListener *self)
{
    QpEngineStatus server = qp_instrument_status(self->instrument);
    return !self->file && server.state == QP_SERVER_RUNNING && !server.stalled;
}

static void set_result(QpListener *self, gpointer result)
{
    g_clear_pointer(&self->result, self->listening.analysis->free_result);
    self->result = result;
}

static gboolean on_poll(gpointer data)
{
    QpListener *self = data;
    QpWorkerStatus before = self->status, *now = &self->status;
    gpointer result = qp_worker_take(self->worker, now);
    if (now->rate_hz == 0 && !now->ended)
        now->is_flowing = expects_audio(self);
    gboolean is_cut = now->n_cuts != before.n_cuts, ended = now->ended;
    if (result || is_cut)
        set_result(self, result);
    if (!self->file && !now->is_flowing)
        set_result(self, NULL);
    self->n_file_channels = MAX(self->n_file_channels, now->n_offered);
    if (ended)
        self->poll_id = 0;
    if (result || is_cut || ended || self->file || now->is_flowing != before.is_flowing)
        tell(self);
    return !ended;
}

static void stop(QpListener *self)
{
    g_clear_handle_id(&self->poll_id, g_source_remove);
    g_clear_handle_id(&self->settling_id, g_source_remove);
    g_clear_pointer(&self->worker, qp_worker_free);
    self->status = (QpWorkerStatus){.is_flowing = expects_audio(self)};
    set_result(self, NULL);
}

static QpWorker *start_file(QpListener *self)
{
    g_autofree char *path = qp_path_of(self->file);
    return qp_worker_start_file(self->listening.analysis, self->settings, path, self->file_choice);
}

static gboolean start(gpointer data)
{
    QpListener *self = data;
    QpTaps *taps = qp_engine_taps(qp_instrument_engine(self->instrument));
    self->settling_id = 0;
    if (self->file)
        self->worker = start_file(self);
    else if (self->is_shown)
        self->worker = qp_worker_start_live(self->listening.analysis, self->settings, taps,
                                            qp_listener_range(self));
    if (self->worker)
        self->poll_id = g_timeout_add(POLL_MS, on_poll, self);
    return G_SOURCE_REMOVE;
}

/* The server, and each input's far ports. */
static char *describe_wiring(QpListener *self)
{
    QpChannelRange range = qp_listener_range(self);
    GString *text = g_string_new(qp_instrument_server_name(self->instrument));
    for (unsigned c = range.first; c < range.first + range.most; c++) {
        g_auto(GStrv) ports = qp_instrument_far_ports(self->instrument, QP_INPUT, c);
        g_autofree char *names = g_strjoinv("\t", ports);
        g_string_append_printf(text, "\n%u %s", c, names);
    }
    return g_string_free(text, FALSE);
}

static void calibrate(QpListener *self)
{
    QpChannelRange range = qp_listener_range(self);
    QpCalibration assumed = qp_instrument_assumed_calibration(self->instrument);
    for (unsigned c = 0; c < self->listening.most_channels; c++)
        self->calibrations[c] =
            self->file || c >= range.most
                ? assumed
                : qp_instrument_calibration(self->instrument, QP_INPUT, range.first + c);
}

static void begin(QpListener *self, gboolean settles)
{
    QpEngineStatus server = qp_instrument_status(self->instrument);
    unsigned period_ms = server.rate_hz ? 1000 * server.period_frames / server.rate_hz : 0;
    stop(self);
    g_free(self->wiring);
    self->wiring = self->file ? NULL : describe_wiring(self);
    calibrate(self);
    if (settles)
        self->settling_id = g_timeout_add(SETTLING_MS + 2 * period_ms, start, self);
    else
        start(self);
    qp_listener_announce(self);
    g_signal_emit(self, source_signal, 0);
}

void qp_listener_restart(QpListener *self)
{
    begin(self, !self->file && self->settling_id);
}

static void on_instrument_changed(QpListener *self)
{
    g_autofree char *wiring = self->file ? NULL : describe_wiring(self);
    if (g_strcmp0(wiring, self->wiring) != 0) {
        begin(self, TRUE);
        return;
    }
    calibrate(self);
    tell(self);
}

static void on_demo_changed(QpListener *self)
{
    if (!self->file)
        begin(self, TRUE);
}

QpListener *qp_listener_new(QpInstrument *instrument, QpListening listening, gconstpointer settings)
{
    QpListener *self = g_object_new(QP_TYPE_LISTENER, NULL);
    self->instrument = g_object_ref(instrument);
    self->listening = listening;
    self->settings = g_memdup2(settings, listening.analysis->settings_size);
    self->live_choice = (QpChannelRange){0, listening.most_channels};
    g_signal_connect_object(instrument, "changed", G_CALLBACK(on_instrument_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(instrument, "demo-changed", G_CALLBACK(on_demo_changed), self,
                            G_CONNECT_SWAPPED);
    begin(self, FALSE);
    return self;
}

const QpListening *qp_listener_listening(QpListener *self)
{
    return &self->listening;
}

void qp_listener_set_shown(QpListener *self, gboolean shown)
{
    self->is_shown = shown;
    if (self->file)
        g_signal_emit(self, source_signal, 0);
    else
        qp_listener_restart(self);
}

void qp_listener_set_settings(QpListener *self, gconstpointer settings)
{
    g_free(self->settings);
    self->settings = g_memdup2(settings, self->listening.analysis->settings_size);
    if (self->file || self->status.ended)
        qp_listener_restart(self);
    else if (self->worker)
        qp_worker_adjust(self->worker, settings);
}

void qp_listener_set_file(QpListener *self, GFile *file)
{
    g_set_object(&self->file, file);
    self->n_file_channels = 0;
    self->file_choice = (QpChannelRange){0, self->listening.most_channels};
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

QpChannelRange qp_listener_range(QpListener *self)
{
    QpChannelRange range = self->file ? self->file_choice : self->live_choice;
    unsigned n_offered = qp_listener_n_offered(self);
    if (range.first + range.most > n_offered)
        return (QpChannelRange){0, MIN(n_offered, self->listening.most_channels)};
    return range;
}

/* To choose every channel is to choose those that are added later too. */
void qp_listener_set_range(QpListener *self, QpChannelRange range)
{
    if (range.most >= MIN(qp_listener_n_offered(self), self->listening.most_channels))
        range.most = self->listening.most_channels;
    *(self->file ? &self->file_choice : &self->live_choice) = range;
    qp_listener_restart(self);
}

const QpCalibration *qp_listener_calibrations(QpListener *self)
{
    return self->calibrations;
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
    g_clear_handle_id(&self->figures_id, g_source_remove);
    g_clear_object(&self->file);
    g_free(self->wiring);
    g_object_unref(self->instrument);
    g_free(self->settings);
    G_OBJECT_CLASS(qp_listener_parent_class)->finalize(object);
}

static guint add_signal(const char *name)
{
    return g_signal_new(name, QP_TYPE_LISTENER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                        0);
}

static void qp_listener_class_init(QpListenerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_listener_finalize;
    changed_signal = add_signal("changed");
    figures_signal = add_signal("figures");
    source_signal = add_signal("source");
}

static void qp_listener_init(QpListener *self)
{
}
