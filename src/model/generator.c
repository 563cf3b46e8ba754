/* The generator's settings, its switch, and the rules that make it safe on a live desk. */
#include "model/generator.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/number_parse.h"
#include "meter/alignment.h"

enum {
    DEFAULT_RATE_HZ = 48000,
};

/* The permitted maximum signal itself must pass, however its level was rounded. */
static const double rounding_db = 1e-6;

struct _QpGenerator {
    GObject parent;
    QpGeneratorThread *thread;
    GSettings *settings;
    QpSetup setup;
    QpSetup held; /* while the status has `asked_dbfs` */
    gboolean held_starts;
    QpGeneratorStatus status;
    char *trouble;
    const char *bar; /* why it may not start, or NULL */
    QpReference reference;
    gboolean may_be_loud;
    gboolean is_single; /* what is sounding ends by itself */
    gint64 since_us;
    gboolean is_deferring;
    gboolean starts_steady; /* while the status has `is_starting` */
};

G_DEFINE_FINAL_TYPE(QpGenerator, qp_generator, G_TYPE_OBJECT)

static guint changed_signal;
static guint refused_signal;

static void emit_changed(QpGenerator *self)
{
    g_signal_emit(self, changed_signal, 0);
}

static gboolean refuse(QpGenerator *self, const char *reason)
{
    g_free(self->trouble);
    self->trouble = g_utf8_make_valid(reason, -1);
    g_signal_emit(self, refused_signal, 0, self->trouble);
    emit_changed(self);
    return FALSE;
}

static QpSignal *try_out(QpGenerator *self, const QpSetup *setup, GError **error)
{
    unsigned rate_hz = qp_generator_thread_status(self->thread).rate_hz;
    QpSignalSettings sent = qp_setup_sent(setup);
    return qp_signal_new(&sent, rate_hz ? rate_hz : DEFAULT_RATE_HZ, qp_setup_n_channels(setup),
                         error);
}

gboolean qp_generator_is_sounding(QpGenerator *self)
{
    return qp_generator_thread_status(self->thread).sounding;
}

static void switch_off(QpGenerator *self)
{
    qp_generator_thread_stop(self->thread);
    self->status.on = self->status.reminding = self->setup.steady = FALSE;
    self->status.sounding = qp_generator_is_sounding(self);
    self->status.asked_dbfs = NAN;
}

static gboolean play(QpGenerator *self, const QpSetup *setup, gboolean afresh, GError **error)
{
    QpSignalSettings sent = qp_setup_sent(setup);
    qp_generator_thread_set_n_channels(self->thread, qp_setup_n_channels(setup));
    if (!(afresh ? qp_generator_thread_start(self->thread, &sent, 0, error)
                 : qp_generator_thread_change(self->thread, &sent, error)))
        return FALSE;
    if (!self->status.on)
        self->status.n_underruns = 0;
    if (afresh || sent.type != self->setup.signal.type) {
        self->since_us = g_get_monotonic_time();
        self->status.elapsed_s = 0;
        self->status.reminding = FALSE;
    }
    self->status.on = self->status.sounding = TRUE;
    return TRUE;
}

/* The far end may still be lined up to the earlier level, so the lower of the two limits holds. */
static double limit_dbfs(QpGenerator *self, const QpReference *earlier, unsigned c)
{
    return fmin(qp_calibration_alignment_dbfs(self->reference.outputs[c]),
                qp_calibration_alignment_dbfs(earlier->outputs[c])) +
           QP_PERMITTED_MAX_STEP_DB;
}

/* The status names the output that is furthest above its own permitted maximum. */
static gboolean must_ask(QpGenerator *self, const QpSetup *setup, double peak_dbfs,
                         const QpReference *earlier)
{
    double worst_db = rounding_db;
    for (unsigned c = 0; c < qp_setup_n_channels(setup) && !self->may_be_loud; c++) {
        double own_dbfs = peak_dbfs + setup->signal.trim_db[c];
        double excess_db = own_dbfs - limit_dbfs(self, earlier, c);
        if (setup->signal.muted >> c & 1 || excess_db <= worst_db)
            continue;
        worst_db = excess_db;
        self->status.asked_dbfs = own_dbfs;
        self->status.limit_dbfs = limit_dbfs(self, earlier, c);
    }
    return !isnan(self->status.asked_dbfs);
}

/* Everything that can make or alter a sound passes through here. */
static gboolean request(QpGenerator *self, QpSetup setup, gboolean starts,
                        const QpReference *earlier)
{
    g_autoptr(GError) error = NULL;
    gboolean sounds = starts || (self->status.on && qp_generator_is_sounding(self));
    self->status.asked_dbfs = NAN;
    if (starts && self->bar)
        return refuse(self, self->bar);
    if (starts && !qp_generator_thread_status(self->thread).rate_hz)
        return refuse(self, _("The generator needs a JACK server. Start one, or start the demo."));
    qp_setup_reckon(&setup, &self->reference);
    g_autoptr(QpSignal) signal = try_out(self, &setup, &error);
    if (!signal)
        return refuse(self, error->message);
    if (sounds && must_ask(self, &setup, qp_signal_peak_dbfs(signal), earlier)) {
        self->held = setup;
        self->held_starts = starts;
    } else if (sounds && !play(self, &setup, starts, &error)) {
        return refuse(self, error->message);
    } else {
        self->setup = setup;
        self->is_single = qp_signal_is_single(signal);
        g_settings_set_value(self->settings, "generator", qp_setup_save(&setup));
    }
    g_clear_pointer(&self->trouble, g_free);
    emit_changed(self);
    return TRUE;
}

gboolean qp_generator_set_up(QpGenerator *self, const QpSetup *setup)
{
    return request(self, *setup, FALSE, &self->reference);
}

gboolean qp_generator_set(QpGenerator *self, const char *name, const char *text)
{
    g_autoptr(GError) error = NULL;
    QpSetup setup = self->setup;
    if (!qp_setup_set(&setup, name, text, &self->reference, &error))
        return refuse(self, error->message);
    return qp_generator_set_up(self, &setup);
}

gboolean qp_generator_set_typed(QpGenerator *self, const QpSignalNumber *number, const char *text)
{
    g_autoptr(GError) error = NULL;
    if (!qp_check_point(text, number->unit, &error))
        return refuse(self, error->message);
    return qp_generator_set(self, number->name, text);
}

static void start(QpGenerator *self, gboolean steady)
{
    self->status.is_starting = self->is_deferring && !self->bar;
    self->starts_steady = steady;
    if (self->status.is_starting) {
        emit_changed(self);
        return;
    }
    QpSetup setup = self->setup;
    setup.steady = steady && setup.signal.type->takes & QP_TAKES_ON;
    request(self, setup, TRUE, &self->reference);
}

void qp_generator_defer(QpGenerator *self, gboolean defers)
{
    self->is_deferring = defers;
    if (self->status.is_starting && !defers)
        start(self, self->starts_steady);
}

void qp_generator_start(QpGenerator *self)
{
    start(self, FALSE);
}

void qp_generator_start_steady(QpGenerator *self)
{
    start(self, TRUE);
}

void qp_generator_answer(QpGenerator *self, gboolean yes)
{
    if (isnan(self->status.asked_dbfs))
        return;
    self->status.asked_dbfs = NAN;
    self->may_be_loud = yes;
    if (yes)
        request(self, self->held, self->held_starts || !self->status.on, &self->reference);
    else
        emit_changed(self);
}

void qp_generator_stop(QpGenerator *self)
{
    if (!self->status.on)
        self->status.n_underruns = 0;
    self->status.is_starting = FALSE;
    switch_off(self);
    g_clear_pointer(&self->trouble, g_free);
    emit_changed(self);
}

void qp_generator_bar(QpGenerator *self, const char *reason)
{
    self->bar = reason;
    self->status.barred = reason != NULL;
    qp_generator_stop(self);
}

void qp_generator_ask_again(QpGenerator *self)
{
    self->may_be_loud = FALSE;
}

static gboolean is_same_reference(const QpReference *a, const QpReference *b)
{
    for (unsigned c = 0; c < QP_GENERATOR_OUTPUTS; c++)
        if (!qp_calibration_equal(a->outputs[c], b->outputs[c]))
            return FALSE;
    return TRUE;
}

/* The old signal is not the one that the strip now shows, so it stops unless the new can follow. */
void qp_generator_refer(QpGenerator *self, const QpReference *reference)
{
    if (is_same_reference(reference, &self->reference))
        return;
    QpReference earlier = self->reference;
    self->status.asked_dbfs = NAN;
    self->reference = *reference;
    qp_setup_reckon(&self->setup, reference);
    if (self->status.on &&
        (!request(self, self->setup, FALSE, &earlier) || !isnan(self->status.asked_dbfs))) {
        double asked_dbfs = self->status.asked_dbfs;
        switch_off(self);
        self->status.asked_dbfs = asked_dbfs;
    }
    emit_changed(self);
}

static void notice_end(QpGenerator *self)
{
    const char *failure = qp_generator_thread_status(self->thread).failure;
    switch_off(self);
    if (failure)
        refuse(self, failure);
    else if (!self->is_single)
        refuse(self, _("The generator is off because the JACK client was reopened."));
}

static void count(QpGenerator *self, gint64 now_us)
{
    QpGeneratorStatus *status = &self->status;
    status->elapsed_s = (unsigned)(MAX(now_us - self->since_us, 0) / G_USEC_PER_SEC);
    status->reminding = self->setup.signal.type->traits & QP_SIGNAL_REMINDED &&
                        status->elapsed_s >= QP_ALIGNMENT_REMINDER_S;
    status->n_underruns = qp_generator_thread_status(self->thread).n_underruns;
}

void qp_generator_poll(QpGenerator *self, gint64 now_us)
{
    QpGeneratorStatus *status = &self->status, before = *status;
    status->sounding = qp_generator_is_sounding(self);
    if (status->on && status->sounding)
        count(self, now_us);
    else if (status->on)
        notice_end(self);
    if (status->on != before.on || status->sounding != before.sounding ||
        status->elapsed_s != before.elapsed_s || status->n_underruns != before.n_underruns)
        emit_changed(self);
}

const QpSetup *qp_generator_setup(QpGenerator *self)
{
    return &self->setup;
}

const QpReference *qp_generator_reference(QpGenerator *self)
{
    return &self->reference;
}

QpGeneratorStatus qp_generator_status(QpGenerator *self)
{
    QpGeneratorStatus status = self->status;
    status.trouble = self->trouble;
    return status;
}

QpGenerator *qp_generator_new(QpEngine *engine, GSettings *settings, const QpReference *reference)
{
    QpGenerator *self = g_object_new(QP_TYPE_GENERATOR, NULL);
    self->thread = qp_engine_generator_thread(engine);
    self->settings = settings;
    self->reference = *reference;
    g_autoptr(GVariant) saved = g_settings_get_value(settings, "generator");
    self->setup = qp_setup_load(saved, &self->reference);
    return self;
}

static void qp_generator_finalize(GObject *object)
{
    g_free(QP_GENERATOR(object)->trouble);
    G_OBJECT_CLASS(qp_generator_parent_class)->finalize(object);
}

static void qp_generator_class_init(QpGeneratorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_generator_finalize;
    changed_signal = qp_class_add_signal(class, "changed", G_TYPE_NONE);
    refused_signal = qp_class_add_signal(class, "refused", G_TYPE_STRING);
}

static void qp_generator_init(QpGenerator *self)
{
    self->status.asked_dbfs = NAN;
}
