/* A page's analysis: its source, and its newest result. */
#include "model/analysis_runner.h"

enum {
    POLL_MS = 30,
    FIGURES_INTERVAL_MS = 250,
    SETTLING_MS = 500 /* for an old source to leave the rings, or the demo's equipment */
};

struct _QpAnalysisRunner {
    GObject parent;
    QpInstrument *instrument;
    QpAnalysisSpec spec;
    gpointer settings;
    gboolean is_shown;
    GFile *file;
    unsigned n_file_channels;
    QpChannelRange live_choice; /* it is kept while there are too few inputs for it */
    QpChannelRange file_choice;
    char *connections; /* of the inputs in use */
    QpCalibration calibrations[QP_MAX_CHANNELS];

    QpAnalysisThread *thread;
    guint poll_id, settling_id;
    guint figures_id; /* while the figures rest */
    gboolean has_changed;
    QpAnalysisStatus status;
    gpointer result;
};

G_DEFINE_FINAL_TYPE(QpAnalysisRunner, qp_analysis_runner, G_TYPE_OBJECT)

static guint changed_signal, figures_signal, source_signal;

static gboolean emit_figures(gpointer data)
{
    QpAnalysisRunner *self = data;
    if (!self->has_changed) {
        self->figures_id = 0;
        return G_SOURCE_REMOVE;
    }
    self->has_changed = FALSE;
    g_signal_emit(self, figures_signal, 0);
    return G_SOURCE_CONTINUE;
}

static void emit_changed(QpAnalysisRunner *self)
{
    g_signal_emit(self, changed_signal, 0);
    self->has_changed = TRUE;
    if (self->figures_id)
        return;
    self->figures_id = g_timeout_add(FIGURES_INTERVAL_MS, emit_figures, self);
    emit_figures(self);
}

void qp_analysis_runner_announce(QpAnalysisRunner *self)
{
    g_clear_handle_id(&self->figures_id, g_source_remove);
    emit_changed(self);
}

/* So that a page does not say that there is no audio each time that it begins again. */
static gboolean expects_audio(QpAnalysisRunner *self)
{
    QpEngineStatus server = qp_instrument_status(self->instrument);
    return !self->file && server.state == QP_SERVER_RUNNING && !server.stalled;
}

static void set_result(QpAnalysisRunner *self, gpointer result)
{
    g_clear_pointer(&self->result, self->spec.analysis->free_result);
    self->result = result;
}

static gboolean on_poll(gpointer data)
{
    QpAnalysisRunner *self = data;
    QpAnalysisStatus before = self->status, *now = &self->status;
    gpointer result = qp_analysis_thread_take(self->thread, now);
    if (now->rate_hz == 0 && !now->ended)
        now->is_flowing = expects_audio(self);
    gboolean has_dropout = now->n_dropouts != before.n_dropouts, ended = now->ended;
    if (result || has_dropout)
        set_result(self, result);
    if (!self->file && !now->is_flowing)
        set_result(self, NULL);
    self->n_file_channels = MAX(self->n_file_channels, now->n_offered);
    if (ended)
        self->poll_id = 0;
    if (result || has_dropout || ended || self->file || now->is_flowing != before.is_flowing)
        emit_changed(self);
    return !ended;
}

static void stop(QpAnalysisRunner *self)
{
    g_clear_handle_id(&self->poll_id, g_source_remove);
    g_clear_handle_id(&self->settling_id, g_source_remove);
    g_clear_pointer(&self->thread, qp_analysis_thread_free);
    self->status =
        (QpAnalysisStatus){.is_file = self->file != NULL, .is_flowing = expects_audio(self)};
    set_result(self, NULL);
}

static gboolean start(gpointer data)
{
    QpAnalysisRunner *self = data;
    QpTaps *taps = qp_engine_taps(qp_instrument_engine(self->instrument));
    self->settling_id = 0;
    if (self->file)
        self->thread = qp_analysis_thread_start_file(self->spec.analysis, self->settings,
                                                     self->file, self->file_choice);
    else if (self->is_shown)
        self->thread = qp_analysis_thread_start_live(self->spec.analysis, self->settings, taps,
                                                     qp_analysis_runner_range(self));
    if (self->thread)
        self->poll_id = g_timeout_add(POLL_MS, on_poll, self);
    return G_SOURCE_REMOVE;
}

/* The server, and each input's peer ports. */
static char *describe_connections(QpAnalysisRunner *self)
{
    QpChannelRange range = qp_analysis_runner_range(self);
    GString *text = g_string_new(qp_instrument_server_name(self->instrument));
    for (unsigned c = range.first; c < range.first + range.most; c++) {
        GStrv ports = (GStrv)qp_instrument_peers(self->instrument, QP_INPUT, c);
        g_autofree char *names = g_strjoinv("\t", ports);
        g_string_append_printf(text, "\n%u %s", c, names);
    }
    return g_string_free(text, FALSE);
}

static void calibrate(QpAnalysisRunner *self)
{
    QpChannelRange range = qp_analysis_runner_range(self);
    QpCalibration assumed = qp_instrument_assumed_calibration(self->instrument);
    for (unsigned c = 0; c < self->spec.most_channels; c++)
        self->calibrations[c] =
            self->file || c >= range.most
                ? assumed
                : qp_instrument_calibration(self->instrument, QP_INPUT, range.first + c);
}

static void begin(QpAnalysisRunner *self, gboolean settles)
{
    QpEngineStatus server = qp_instrument_status(self->instrument);
    unsigned period_ms = server.rate_hz ? 1000 * server.period_frames / server.rate_hz : 0;
    stop(self);
    g_free(self->connections);
    self->connections = self->file ? NULL : describe_connections(self);
    calibrate(self);
    if (settles)
        self->settling_id = g_timeout_add(SETTLING_MS + 2 * period_ms, start, self);
    else
        start(self);
    qp_analysis_runner_announce(self);
    g_signal_emit(self, source_signal, 0);
}

void qp_analysis_runner_restart(QpAnalysisRunner *self)
{
    begin(self, !self->file && self->settling_id);
}

static void on_instrument_changed(QpAnalysisRunner *self)
{
    g_autofree char *connections = self->file ? NULL : describe_connections(self);
    if (g_strcmp0(connections, self->connections) != 0) {
        begin(self, TRUE);
        return;
    }
    calibrate(self);
    emit_changed(self);
}

static void on_demo_changed(QpAnalysisRunner *self)
{
    if (!self->file)
        begin(self, TRUE);
}

QpAnalysisRunner *qp_analysis_runner_new(QpInstrument *instrument, QpAnalysisSpec spec,
                                         gconstpointer settings)
{
    QpAnalysisRunner *self = g_object_new(QP_TYPE_ANALYSIS_RUNNER, NULL);
    self->instrument = g_object_ref(instrument);
    self->spec = spec;
    self->settings = g_memdup2(settings, spec.analysis->settings_size);
    self->live_choice = (QpChannelRange){0, spec.most_channels};
    qp_connect(instrument, "changed", on_instrument_changed, self);
    qp_connect(instrument, "demo-changed", on_demo_changed, self);
    begin(self, FALSE);
    return self;
}

const QpAnalysisSpec *qp_analysis_runner_spec(QpAnalysisRunner *self)
{
    return &self->spec;
}

void qp_analysis_runner_set_shown(QpAnalysisRunner *self, gboolean shown)
{
    self->is_shown = shown;
    if (self->file)
        g_signal_emit(self, source_signal, 0);
    else
        qp_analysis_runner_restart(self);
}

void qp_analysis_runner_set_settings(QpAnalysisRunner *self, gconstpointer settings)
{
    g_free(self->settings);
    self->settings = g_memdup2(settings, self->spec.analysis->settings_size);
    if (self->file || self->status.ended)
        qp_analysis_runner_restart(self);
    else if (self->thread)
        qp_analysis_thread_adjust(self->thread, settings);
}

void qp_analysis_runner_set_file(QpAnalysisRunner *self, GFile *file)
{
    g_set_object(&self->file, file);
    self->n_file_channels = 0;
    self->file_choice = (QpChannelRange){0, self->spec.most_channels};
    qp_analysis_runner_restart(self);
}

GFile *qp_analysis_runner_file(QpAnalysisRunner *self)
{
    return self->file;
}

unsigned qp_analysis_runner_n_offered(QpAnalysisRunner *self)
{
    return self->file ? self->n_file_channels : qp_instrument_status(self->instrument).n_inputs;
}

QpChannelRange qp_analysis_runner_range(QpAnalysisRunner *self)
{
    QpChannelRange range = self->file ? self->file_choice : self->live_choice;
    unsigned n_offered = qp_analysis_runner_n_offered(self);
    if (range.first + range.most > n_offered)
        return (QpChannelRange){0, MIN(n_offered, self->spec.most_channels)};
    return range;
}

/* To choose every channel is to choose those that are added later too. */
void qp_analysis_runner_set_range(QpAnalysisRunner *self, QpChannelRange range)
{
    if (range.most >= MIN(qp_analysis_runner_n_offered(self), self->spec.most_channels))
        range.most = self->spec.most_channels;
    *(self->file ? &self->file_choice : &self->live_choice) = range;
    qp_analysis_runner_restart(self);
}

const QpCalibration *qp_analysis_runner_calibrations(QpAnalysisRunner *self)
{
    return self->calibrations;
}

gconstpointer qp_analysis_runner_result(QpAnalysisRunner *self)
{
    return self->result;
}

const QpAnalysisStatus *qp_analysis_runner_status(QpAnalysisRunner *self)
{
    return &self->status;
}

static void qp_analysis_runner_finalize(GObject *object)
{
    QpAnalysisRunner *self = QP_ANALYSIS_RUNNER(object);
    stop(self);
    g_clear_handle_id(&self->figures_id, g_source_remove);
    g_clear_object(&self->file);
    g_free(self->connections);
    g_object_unref(self->instrument);
    g_free(self->settings);
    G_OBJECT_CLASS(qp_analysis_runner_parent_class)->finalize(object);
}

static void qp_analysis_runner_class_init(QpAnalysisRunnerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_analysis_runner_finalize;
    changed_signal = qp_class_add_signal(class, "changed", G_TYPE_NONE);
    figures_signal = qp_class_add_signal(class, "figures", G_TYPE_NONE);
    source_signal = qp_class_add_signal(class, "source", G_TYPE_NONE);
}

static void qp_analysis_runner_init(QpAnalysisRunner *self)
{
}
