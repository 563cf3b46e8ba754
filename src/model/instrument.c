/* The engine as the window sees it: polled, with its settings and the demo. */
#include "model/instrument.h"

#include "meter/alignment.h"
#include "model/calibration.h"

enum {
    FIRST_N_INPUTS = 2
};

struct _QpInstrument {
    GObject parent;
    QpEngine *engine;
    QpGenerator *generator;
    GSettings *settings;
    QpDemo *demo;
    char *client_name;
    char *server_name;
    GStrv pending_ports;
    gboolean connections_set_aside; /* the saved ones are not in use, and none has replaced them */
    unsigned n_page_inputs;
    unsigned n_port_inputs;
    guint poll_id;
    QpEngineStatus shown; /* for comparison only: its strings are stale */
    QpPeaks *peaks;
};

G_DEFINE_FINAL_TYPE(QpInstrument, qp_instrument, G_TYPE_OBJECT)

static guint changed_signal;
static guint failed_signal;

static void emit_changed(QpInstrument *self)
{
    g_signal_emit(self, changed_signal, 0);
}

static void save_connections(QpInstrument *self)
{
    if (self->demo)
        return;
    g_auto(GStrv) connections = qp_engine_connections(self->engine);
    if (self->connections_set_aside && !connections[0])
        return;
    self->connections_set_aside = FALSE;
    g_auto(GStrv) saved = g_settings_get_strv(self->settings, "wires");
    if (!g_strv_equal((const char *const *)connections, (const char *const *)saved))
        g_settings_set_strv(self->settings, "wires", (const char *const *)connections);
    if (g_settings_get_uint(self->settings, "inputs") != self->n_port_inputs)
        g_settings_set_uint(self->settings, "inputs", self->n_port_inputs);
}

static void update_n_inputs(QpInstrument *self)
{
    unsigned n_inputs = MAX(self->n_page_inputs, self->n_port_inputs);
    qp_engine_set_n_inputs(self->engine, CLAMP(n_inputs, 1, QP_MAX_CHANNELS));
}

static void restore_connections(QpInstrument *self)
{
    g_auto(GStrv) saved = g_settings_get_strv(self->settings, "wires");
    self->n_port_inputs = g_settings_get_uint(self->settings, "inputs");
    update_n_inputs(self);
    const char *const none[] = {NULL};
    qp_engine_set_connections(self->engine,
                              self->connections_set_aside ? none : (const char *const *)saved);
}

static void connect_in_order(QpInstrument *self, const char *const *ports)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (unsigned i = 0; ports[i]; i++) {
        g_autofree char *connection = g_strdup_printf("in_%u %s", i + 1, ports[i]);
        g_strv_builder_add(builder, connection);
    }
    g_auto(GStrv) connections = g_strv_builder_end(builder);
    self->n_port_inputs = g_strv_length(connections);
    update_n_inputs(self);
    qp_engine_set_connections(self->engine, (const char *const *)connections);
}

static void connect_pending_ports(QpInstrument *self)
{
    QpJack *jack = qp_engine_jack(self->engine);
    if (!self->pending_ports || !jack || self->demo)
        return;
    g_auto(GStrv) ports = g_steal_pointer(&self->pending_ports);
    g_autoptr(GError) error = NULL;
    for (unsigned i = 0; ports[i]; i++) {
        if (!qp_ports_check(jack, QP_INPUT, ports[i], &error)) {
            g_signal_emit(self, failed_signal, 0, error->message);
            return;
        }
    }
    connect_in_order(self, (const char *const *)ports);
    qp_engine_poll(self->engine);
}

static gboolean same_status(const QpEngineStatus *a, const QpEngineStatus *b)
{
    return a->state == b->state && a->stalled == b->stalled && a->rate_hz == b->rate_hz &&
           a->period_frames == b->period_frames && a->n_inputs == b->n_inputs &&
           a->connected_inputs == b->connected_inputs && a->n_dropouts == b->n_dropouts &&
           a->n_xruns == b->n_xruns && a->n_invalid == b->n_invalid &&
           a->graph_serial == b->graph_serial;
}

/* An output with no wire borrows the first wired one's calibration, and so never limits a level. */
static QpReference reference_of(QpInstrument *self)
{
    QpReference reference = {0};
    QpCalibration first = qp_instrument_assumed_calibration(self);
    gboolean is_connected[QP_GENERATOR_OUTPUTS];
    for (unsigned c = QP_GENERATOR_OUTPUTS; c-- > 0;) {
        g_auto(GStrv) ports = qp_instrument_peer_ports(self, QP_OUTPUT, c);
        is_connected[c] = ports[0] != NULL;
        if (is_connected[c])
            first = reference.outputs[c] = qp_instrument_calibration(self, QP_OUTPUT, c);
    }
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        if (!is_connected[c])
            reference.outputs[c] = first;
    return reference;
}

static void poll_generator(QpInstrument *self)
{
    QpReference reference = reference_of(self);
    qp_generator_poll(self->generator, g_get_monotonic_time());
    qp_generator_refer(self->generator, &reference);
}

void qp_instrument_poll(QpInstrument *self)
{
    qp_engine_poll(self->engine);
    connect_pending_ports(self);
    save_connections(self);
    poll_generator(self);
    QpEngineStatus status = qp_engine_status(self->engine);
    if (same_status(&status, &self->shown))
        return;
    for (unsigned i = 0; i < QP_MAX_CHANNELS; i++)
        if (self->shown.stalled ||
            (status.connected_inputs ^ self->shown.connected_inputs) >> i & 1)
            qp_peaks_forget_silence(self->peaks, i);
    self->shown = status;
    emit_changed(self);
}

static gboolean on_poll(gpointer data)
{
    QpInstrument *self = data;
    qp_instrument_poll(self);
    if (qp_peaks_end_interval(self->peaks, self->engine, self->shown.n_inputs))
        emit_changed(self);
    return G_SOURCE_CONTINUE;
}

QpInstrument *qp_instrument_new(GSettings *settings, const char *client_name,
                                const char *server_name)
{
    QpInstrument *self = g_object_new(QP_TYPE_INSTRUMENT, NULL);
    self->settings = g_object_ref(settings);
    self->client_name = g_strdup(client_name);
    self->server_name = g_strdup(server_name);
    self->engine = qp_engine_new(&(QpJackOptions){.client_name = client_name,
                                                  .server_name = server_name,
                                                  .n_inputs = FIRST_N_INPUTS,
                                                  .n_outputs = QP_GENERATOR_OUTPUTS});
    QpReference reference = reference_of(self);
    self->generator = qp_generator_new(self->engine, settings, &reference);
    restore_connections(self);
    g_signal_connect_object(settings, "changed::alignment", G_CALLBACK(emit_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(settings, "changed::alignment-preset", G_CALLBACK(emit_changed), self,
                            G_CONNECT_SWAPPED);
    self->poll_id = g_timeout_add(1000 / QP_INTERVALS_PER_S, on_poll, self);
    return self;
}

void qp_instrument_close(QpInstrument *self)
{
    if (!self->poll_id)
        return;
    g_clear_handle_id(&self->poll_id, g_source_remove);
    save_connections(self);
    qp_engine_set_server(self->engine, self->server_name);
    g_clear_pointer(&self->demo, qp_demo_stop);
}

static gboolean enter_demo(QpInstrument *self, GError **error)
{
    save_connections(self);
    self->demo = qp_demo_start(error);
    if (!self->demo)
        return FALSE;
    qp_engine_set_server(self->engine, qp_demo_server_name(self->demo));
    connect_in_order(self, qp_demo_ports);
    return TRUE;
}

static void leave_demo(QpInstrument *self)
{
    qp_engine_set_server(self->engine, self->server_name);
    g_clear_pointer(&self->demo, qp_demo_stop);
    restore_connections(self);
}

gboolean qp_instrument_set_demo(QpInstrument *self, gboolean on, GError **error)
{
    if (on == qp_instrument_is_demo(self))
        return TRUE;
    qp_generator_stop_and_wait(self->generator);
    qp_generator_ask_again(self->generator);
    if (!on)
        leave_demo(self);
    else if (!enter_demo(self, error))
        return FALSE;
    /* The demo's programme and the user's must never share a hold or an integrated loudness. */
    qp_engine_reset_holds(self->engine);
    qp_engine_reset_loudness(self->engine);
    qp_instrument_poll(self);
    emit_changed(self);
    return TRUE;
}

QpDemo *qp_instrument_demo(QpInstrument *self)
{
    return self->demo;
}

void qp_instrument_connect_demo(QpInstrument *self, const char *const *ports)
{
    g_return_if_fail(self->demo);
    connect_in_order(self, ports);
}

gboolean qp_instrument_is_demo(QpInstrument *self)
{
    return self->demo != NULL;
}

QpEngine *qp_instrument_engine(QpInstrument *self)
{
    return self->engine;
}

QpGenerator *qp_instrument_generator(QpInstrument *self)
{
    return self->generator;
}

GSettings *qp_instrument_settings(QpInstrument *self)
{
    return self->settings;
}

QpEngineStatus qp_instrument_status(QpInstrument *self)
{
    return qp_engine_status(self->engine);
}

const char *qp_instrument_name(QpInstrument *self)
{
    return self->client_name;
}

const char *qp_instrument_server_name(QpInstrument *self)
{
    return self->demo ? qp_demo_server_name(self->demo) : self->server_name;
}

double qp_instrument_alignment_dbfs(QpInstrument *self)
{
    return g_settings_get_double(self->settings, "alignment");
}

const QpAlignmentPreset *qp_instrument_alignment_preset(QpInstrument *self)
{
    g_autofree char *id = g_settings_get_string(self->settings, "alignment-preset");
    const QpAlignmentPreset *preset = qp_alignment_find(id);
    return preset && preset->level_dbfs == qp_instrument_alignment_dbfs(self) ? preset : NULL;
}

gboolean qp_instrument_set_alignment(QpInstrument *self, const char *text, GError **error)
{
    const QpAlignmentPreset *preset = qp_alignment_find(text);
    double level_dbfs = 0;
    if (!qp_parse_alignment(text, &level_dbfs, error))
        return FALSE;
    g_settings_set_double(self->settings, "alignment", level_dbfs);
    g_settings_set_string(self->settings, "alignment-preset", preset ? preset->id : "");
    poll_generator(self);
    return TRUE;
}

void qp_instrument_set_n_inputs(QpInstrument *self, unsigned n_inputs)
{
    self->n_page_inputs = n_inputs;
    update_n_inputs(self);
}

unsigned qp_instrument_n_metered_inputs(QpInstrument *self)
{
    return self->n_page_inputs;
}

void qp_instrument_choose_n_inputs(QpInstrument *self, unsigned n_inputs)
{
    self->n_port_inputs = MIN(n_inputs, QP_MAX_CHANNELS);
    update_n_inputs(self);
}

void qp_instrument_connect(QpInstrument *self, const char *const *ports)
{
    g_strfreev(self->pending_ports);
    self->pending_ports = g_strdupv((GStrv)ports);
    self->connections_set_aside = TRUE;
    if (!self->demo)
        restore_connections(self);
}

const QpSnapshot *qp_instrument_take_snapshot(QpInstrument *self)
{
    return qp_peaks_take_snapshot(self->peaks, self->engine);
}

double qp_instrument_input_peak(QpInstrument *self, unsigned channel)
{
    return qp_peaks_input(self->peaks, channel);
}

gboolean qp_instrument_are_silent(QpInstrument *self, QpChannelRange inputs, QpSilence kind)
{
    for (unsigned i = inputs.first; i < inputs.first + inputs.most; i++)
        if (!qp_peaks_is_silent(self->peaks, i, kind))
            return FALSE;
    return TRUE;
}

gboolean qp_instrument_is_silent(QpInstrument *self)
{
    QpChannelRange all = {0, qp_instrument_status(self).n_inputs};
    return qp_instrument_are_silent(self, all, QP_NO_SIGNAL);
}

static void qp_instrument_finalize(GObject *object)
{
    QpInstrument *self = QP_INSTRUMENT(object);
    qp_instrument_close(self);
    g_object_unref(self->generator);
    qp_engine_free(self->engine);
    g_object_unref(self->settings);
    g_strfreev(self->pending_ports);
    g_free(self->client_name);
    g_free(self->server_name);
    g_free(self->peaks);
    G_OBJECT_CLASS(qp_instrument_parent_class)->finalize(object);
}

static void qp_instrument_class_init(QpInstrumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_instrument_finalize;
    changed_signal = g_signal_new("changed", QP_TYPE_INSTRUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    failed_signal = g_signal_new("failed", QP_TYPE_INSTRUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    g_signal_new("demo-changed", QP_TYPE_INSTRUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void qp_instrument_init(QpInstrument *self)
{
    self->peaks = g_new0(QpPeaks, 1);
    self->n_page_inputs = FIRST_N_INPUTS;
}
