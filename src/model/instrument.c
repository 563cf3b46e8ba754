/* The engine as the window sees it, with its settings, its calibrations and the demo. */
#include "model/instrument.h"

#include "model/requests.h"

enum {
    FIRST_N_INPUTS = 2,
    N_DEMO_INPUTS = 2,
};

struct _QpInstrument {
    GObject parent;
    QpEngine *engine;
    QpServerThread *thread; /* NULL once it is closed */
    QpServerView *view;
    unsigned n_requests, n_moves; /* under way; a move is to the demo or from it */
    QpGenerator *generator;
    GSettings *settings;
    char *client_name, *server_name;

    GStrv pending_ports;
    gboolean connections_set_aside; /* the saved ones are not in use, and none has replaced them */
    unsigned n_metered_inputs, n_chosen_inputs[2]; /* by `is_demo` */
    gboolean is_demo;
    const QpEquipmentType *equipment;
    GHashTable *checked[2]; /* by QpDirection: the names whose faults have been asked for */
    QpCalibrations *calibrations, *demo_calibrations;

    QpReader *reader;
    QpLosses losses; /* as last announced */
    guint64 n_earlier_xruns;
    QpSilenceDetector silence;
    guint tick_id;
    unsigned n_ticks;
};

G_DEFINE_FINAL_TYPE(QpInstrument, qp_instrument, G_TYPE_OBJECT)

static const char *const no_ports[] = {NULL};

/* An output with no peer borrows the first connected one's calibration, so it limits no level. */
static QpReference reference_of(QpInstrument *self)
{
    QpReference reference = {0};
    QpCalibration first = qp_instrument_assumed_calibration(self);
    for (unsigned c = QP_GENERATOR_OUTPUTS; c-- > 0;)
        if (qp_instrument_peers(self, QP_OUTPUT, c)[0])
            first = reference.outputs[c] = qp_instrument_calibration(self, QP_OUTPUT, c);
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        if (!qp_instrument_peers(self, QP_OUTPUT, c)[0])
            reference.outputs[c] = first;
    return reference;
}

static void update_generator(QpInstrument *self)
{
    QpReference reference = reference_of(self);
    qp_generator_poll(self->generator, g_get_monotonic_time());
    qp_generator_refer(self->generator, &reference);
    qp_generator_defer(self->generator, qp_instrument_is_busy(self));
}

static void announce(QpInstrument *self)
{
    if (self->thread)
        g_signal_emit_by_name(self, "changed");
}

void qp_instrument_request(QpInstrument *self, QpRequest request)
{
    if (!self->thread)
        return;
    self->n_requests++;
    qp_generator_defer(self->generator, TRUE);
    qp_server_thread_submit(self->thread, request);
}

gboolean qp_instrument_is_busy(QpInstrument *self)
{
    return self->n_requests > 0 || self->n_moves > 0;
}

static unsigned n_inputs(QpInstrument *self)
{
    return CLAMP(MAX(self->n_metered_inputs, self->n_chosen_inputs[self->is_demo]), 1,
                 QP_MAX_CHANNELS);
}

static void save_connections(QpInstrument *self)
{
    const char *const *connections = (const char *const *)self->view->connections;
    if (!connections || (self->connections_set_aside && !connections[0]))
        return;
    self->connections_set_aside = FALSE;
    g_auto(GStrv) saved = g_settings_get_strv(self->settings, "wires");
    if (!g_strv_equal(connections, (const char *const *)saved))
        g_settings_set_strv(self->settings, "wires", connections);
    if (g_settings_get_uint(self->settings, "inputs") != self->n_chosen_inputs[FALSE])
        g_settings_set_uint(self->settings, "inputs", self->n_chosen_inputs[FALSE]);
}

static void restore_connections(QpInstrument *self)
{
    g_auto(GStrv) saved = g_settings_get_strv(self->settings, "wires");
    self->n_chosen_inputs[FALSE] = g_settings_get_uint(self->settings, "inputs");
    if (self->is_demo)
        return;
    qp_instrument_request(
        self, (QpRequest){qp_request_connections, .n_channels = n_inputs(self),
                          .ports = self->connections_set_aside ? NULL : (const char **)saved});
}

static void on_ports_tried(void *self, const GError *error)
{
    if (error)
        restore_connections(self);
}

static void connect_pending_ports(QpInstrument *self)
{
    if (!self->pending_ports || self->view->status.state != QP_SERVER_RUNNING || self->is_demo)
        return;
    g_auto(GStrv) ports = g_steal_pointer(&self->pending_ports);
    self->n_chosen_inputs[FALSE] = g_strv_length(ports);
    qp_instrument_request(self, (QpRequest){qp_request_ports, on_ports_tried,
                                            .n_channels = n_inputs(self),
                                            .ports = (const char *const *)ports});
}

static void set_view(QpInstrument *self, QpServerView *view)
{
    const QpEngineStatus *before = &self->view->status;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        if (before->stalled || (view->status.connected_inputs ^ before->connected_inputs) >> c & 1)
            qp_silence_forget(&self->silence, c);
    qp_server_view_free(self->view);
    self->view = view;
}

/* A view from before a move is of the wrong server. */
static void on_answer(void *data, const QpAnswer *answer)
{
    QpInstrument *self = data;
    if (answer->request.is_patch)
        g_signal_emit_by_name(self, "patched", answer->error ? answer->error->message : NULL);
    else if (answer->error)
        g_signal_emit_by_name(self, "failed", answer->error->message);
    if (answer->request.done)
        answer->request.done(self, answer->error);
    if (answer->view && self->n_moves > 0)
        qp_server_view_free(answer->view);
    else if (answer->view)
        set_view(self, answer->view);
    self->n_requests -= answer->request.run != NULL;
    connect_pending_ports(self);
    if (!qp_instrument_is_busy(self))
        save_connections(self);
    if (!self->thread || (!answer->view && qp_instrument_is_busy(self)))
        return;
    update_generator(self);
    announce(self);
}

static gboolean refresh_calibrations(QpInstrument *self)
{
    gboolean has_changed = qp_calibrations_refresh(self->calibrations);
    const char *notice = qp_calibrations_notice(self->calibrations);
    if (notice && (has_changed || self->n_ticks == QP_INTERVALS_PER_S))
        g_signal_emit_by_name(self, "failed", notice);
    return has_changed;
}

static gboolean on_tick(gpointer data)
{
    QpInstrument *self = data;
    QpLosses losses = qp_reader_losses(self->reader);
    gboolean has_news = memcmp(&losses, &self->losses, sizeof losses) != 0;
    self->losses = losses;
    has_news |= qp_silence_end_interval(&self->silence, n_inputs(self));
    has_news |= ++self->n_ticks % QP_INTERVALS_PER_S == 0 && refresh_calibrations(self);
    update_generator(self);
    if (has_news)
        announce(self);
    return G_SOURCE_CONTINUE;
}

static QpRequest equipment_request(QpInstrument *self, QpRequestFunction *run)
{
    return (QpRequest){run, .n_channels = n_inputs(self), .equipment = self->equipment,
                       .alignment_dbfs = qp_instrument_alignment_dbfs(self)};
}

static void on_alignment(QpInstrument *self)
{
    if (self->equipment)
        qp_instrument_request(self, equipment_request(self, qp_request_equipment));
    announce(self);
}

QpInstrument *qp_instrument_new(GSettings *settings, const char *client_name,
                                const char *server_name)
{
    QpInstrument *self = g_object_new(QP_TYPE_INSTRUMENT, NULL);
    self->settings = g_object_ref(settings);
    self->client_name = g_strdup(client_name);
    self->server_name = g_strdup(server_name);
    self->engine = qp_engine_new(
        &(QpJackOptions){client_name, server_name, FIRST_N_INPUTS, QP_GENERATOR_OUTPUTS});
    self->reader = qp_reader_new(qp_engine_bank(self->engine), NULL);
    qp_reader_fall_in_stalls(self->reader);
    self->silence.reader = qp_reader_new(qp_engine_bank(self->engine), NULL);
    self->thread = qp_server_thread_new(self->engine, self->server_name, on_answer, self);
    QpReference reference = reference_of(self);
    self->generator = qp_generator_new(self->engine, settings, &reference);
    restore_connections(self);
    qp_connect(settings, "changed::alignment", on_alignment, self);
    qp_connect(settings, "changed::alignment-preset", announce, self);
    self->tick_id = g_timeout_add(1000 / QP_INTERVALS_PER_S, on_tick, self);
    return self;
}

void qp_instrument_start(QpInstrument *self)
{
    qp_instrument_request(self, (QpRequest){.run = qp_request_start});
}

void qp_instrument_close(QpInstrument *self)
{
    g_clear_handle_id(&self->tick_id, g_source_remove);
    g_clear_pointer(&self->thread, qp_server_thread_free);
}

/* Two sources must never share a hold or an integrated loudness. */
static void reset_readings(QpInstrument *self)
{
    qp_reader_reset_loudness(self->reader);
    qp_instrument_reset_holds(self);
}

static void on_moved(void *data, const GError *error)
{
    QpInstrument *self = data;
    if (--self->n_moves == 0 && error) {
        /* What was meant for the demo is not for the user's server. */
        qp_generator_stop(self->generator);
        self->is_demo = FALSE;
        self->equipment = NULL;
        qp_instrument_choose_n_inputs(self, self->n_chosen_inputs[FALSE]);
    }
    if (!error)
        reset_readings(self);
}

void qp_instrument_set_demo(QpInstrument *self, gboolean on)
{
    if (on == self->is_demo)
        return;
    qp_generator_stop(self->generator);
    qp_generator_ask_again(self->generator);
    self->is_demo = on != FALSE;
    self->equipment = NULL;
    self->n_chosen_inputs[TRUE] = N_DEMO_INPUTS;
    self->n_moves++;
    set_view(self, qp_server_view_new());
    announce(self);
    qp_instrument_request(self, (QpRequest){on ? qp_request_enter_demo : qp_request_leave_demo,
                                            on_moved, .n_channels = n_inputs(self)});
    if (!on && self->pending_ports)
        restore_connections(self);
}

gboolean qp_instrument_is_demo(QpInstrument *self)
{
    return self->is_demo;
}

gboolean qp_instrument_is_moving(QpInstrument *self)
{
    return self->n_moves > 0;
}

static void on_looped(void *self, const GError *error)
{
    reset_readings(self);
    g_signal_emit_by_name(self, "demo-changed");
}

/* Between equipment with the same ports, the tone and the connections stay as they are. */
void qp_instrument_set_equipment(QpInstrument *self, const QpEquipmentType *type)
{
    g_return_if_fail(self->is_demo);
    if ((type ? type->n_channels : 0) != (self->equipment ? self->equipment->n_channels : 0)) {
        qp_generator_stop(self->generator);
        qp_instrument_request(self, (QpRequest){.run = qp_request_silence});
    }
    self->equipment = type;
    self->n_chosen_inputs[TRUE] = type ? type->n_channels : N_DEMO_INPUTS;
    QpRequest request = equipment_request(self, qp_request_loop_through);
    request.done = on_looped;
    qp_instrument_request(self, request);
    announce(self);
}

const QpEquipmentType *qp_instrument_equipment(QpInstrument *self)
{
    return self->equipment;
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

QpReader *qp_instrument_reader(QpInstrument *self)
{
    return self->reader;
}

void qp_instrument_reset_holds(QpInstrument *self)
{
    qp_reader_reset_holds(self->reader);
    self->n_earlier_xruns = MAX(self->n_earlier_xruns, self->view->status.n_xruns);
    announce(self);
}

const QpServerView *qp_instrument_view(QpInstrument *self)
{
    return self->view;
}

QpEngineStatus qp_instrument_status(QpInstrument *self)
{
    QpEngineStatus status = self->view->status;
    status.n_inputs = n_inputs(self);
    status.n_xruns -= MIN(status.n_xruns, self->n_earlier_xruns);
    return status;
}

const char *const *qp_instrument_peers(QpInstrument *self, QpDirection direction, unsigned channel)
{
    GStrv peers = self->view->peers[direction][channel];
    return peers ? (const char *const *)peers : no_ports;
}

const char *qp_instrument_port_fault(QpInstrument *self, QpDirection direction, const char *port)
{
    if (g_hash_table_add(self->checked[direction], g_strdup(port)))
        qp_instrument_request(self, (QpRequest){qp_request_checks, .direction = direction,
                                                .ports = (const char *[]){port, NULL}});
    return g_hash_table_lookup(self->view->faults[direction], port);
}

const char *qp_instrument_name(QpInstrument *self)
{
    return self->client_name;
}

const char *qp_instrument_server_name(QpInstrument *self)
{
    return self->is_demo ? self->view->demo_name : self->server_name;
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
    update_generator(self);
    return TRUE;
}

QpCalibrations *qp_instrument_calibrations(QpInstrument *self)
{
    return self->is_demo ? self->demo_calibrations : self->calibrations;
}

QpCalibration qp_instrument_assumed_calibration(QpInstrument *self)
{
    return qp_calibration_assume(qp_instrument_alignment_dbfs(self),
                                 qp_instrument_alignment_preset(self));
}

QpCalibration qp_instrument_calibration(QpInstrument *self, QpDirection direction, unsigned channel)
{
    return qp_calibrations_of_peers(qp_instrument_calibrations(self), direction,
                                    qp_instrument_peers(self, direction, channel),
                                    qp_instrument_assumed_calibration(self));
}

void qp_instrument_set_n_metered_inputs(QpInstrument *self, unsigned n_metered)
{
    unsigned n_before = n_inputs(self);
    self->n_metered_inputs = n_metered;
    if (n_inputs(self) != n_before)
        qp_instrument_choose_n_inputs(self, self->n_chosen_inputs[self->is_demo]);
}

unsigned qp_instrument_n_metered_inputs(QpInstrument *self)
{
    return self->n_metered_inputs;
}

void qp_instrument_choose_n_inputs(QpInstrument *self, unsigned n_chosen)
{
    self->n_chosen_inputs[self->is_demo] = MIN(n_chosen, QP_MAX_CHANNELS);
    qp_instrument_request(self, (QpRequest){qp_request_n_inputs, .n_channels = n_inputs(self)});
}

void qp_instrument_connect(QpInstrument *self, const char *const *ports)
{
    g_strfreev(self->pending_ports);
    self->pending_ports = g_strdupv((GStrv)ports);
    self->connections_set_aside = TRUE;
    restore_connections(self);
}

double qp_instrument_input_peak(QpInstrument *self, unsigned channel)
{
    return self->silence.snapshot.input_peak[channel];
}

gboolean qp_instrument_are_silent(QpInstrument *self, QpChannelRange inputs, QpSilence kind)
{
    for (unsigned c = inputs.first; c < inputs.first + inputs.most; c++)
        if (!qp_silence_holds(&self->silence, c, kind))
            return FALSE;
    return TRUE;
}

static void qp_instrument_finalize(GObject *object)
{
    QpInstrument *self = QP_INSTRUMENT(object);
    g_object_unref(self->generator);
    qp_engine_free(self->engine);
    qp_server_view_free(self->view);
    qp_calibrations_free(self->calibrations);
    qp_calibrations_free(self->demo_calibrations);
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++)
        g_hash_table_unref(self->checked[side]);
    g_object_unref(self->settings);
    g_strfreev(self->pending_ports);
    g_free(self->client_name);
    g_free(self->server_name);
    G_OBJECT_CLASS(qp_instrument_parent_class)->finalize(object);
}

static void qp_instrument_class_init(QpInstrumentClass *class)
{
    G_OBJECT_CLASS(class)->dispose = (void (*)(GObject *))qp_instrument_close;
    G_OBJECT_CLASS(class)->finalize = qp_instrument_finalize;
    qp_class_add_signal(class, "changed", G_TYPE_NONE);
    qp_class_add_signal(class, "demo-changed", G_TYPE_NONE);
    qp_class_add_signal(class, "failed", G_TYPE_STRING);
    qp_class_add_signal(class, "patched", G_TYPE_STRING);
}

static void qp_instrument_init(QpInstrument *self)
{
    self->view = qp_server_view_new();
    self->n_metered_inputs = FIRST_N_INPUTS;
    self->calibrations = qp_calibrations_open();
    self->demo_calibrations = qp_calibrations_new_unsaved();
    for (QpDirection side = QP_INPUT; side <= QP_OUTPUT; side++)
        self->checked[side] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}
