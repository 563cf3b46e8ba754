/* The Bench as its page and the window see it: the run under way, and the results. */
#include "model/bench/bench.h"

#include <glib/gi18n.h>

#include "base/read_file.h"
#include "model/bench/text.h"
#include "model/requests.h"
#include "report/results/file.h"
#include "report/results/report.h"
#include "testset/limit_check.h"

enum {
    POLL_MS = 100
};

struct _QpBench {
    GObject parent;
    QpInstrument *instrument;
    QpBenchConfig *config;
    QpBenchThread *run_thread;
    QpBenchProgress progress;
    guint poll_id;
    QpResultSet *result_set, *overlay;
    gboolean is_stopping, is_unsaved, is_earlier;
    char *news, *trouble;
};

G_DEFINE_FINAL_TYPE(QpBench, qp_bench, G_TYPE_OBJECT)

static guint changed_signal, found_signal, replaced_signal;

/* Takes both texts over; either may be NULL. */
static void tell(QpBench *self, char *news, char *trouble)
{
    g_free(self->news);
    g_free(self->trouble);
    self->news = news;
    self->trouble = trouble;
    if (trouble)
        g_printerr("quasipeak: %s\n", trouble);
    g_signal_emit(self, changed_signal, 0);
}

void qp_bench_refuse(QpBench *self, const GError *error)
{
    tell(self, NULL, g_strdup(error->message));
}

/* `done` is a sentence with one %s, for the name of the file. */
static gboolean tell_outcome(QpBench *self, const GError *error, const char *done, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    GString *news = g_string_new(done);
    g_string_replace(news, "%s", name, 1);
    g_autofree char *text = g_string_free(news, FALSE);
    if (error)
        qp_bench_refuse(self, error);
    else
        tell(self, g_steal_pointer(&text), NULL);
    return !error;
}

static void replace(QpBench *self, QpResultSet **place, QpResultSet *result_set)
{
    G_GNUC_UNUSED g_autoptr(QpResultSet) old = *place;
    *place = result_set;
    g_signal_emit(self, replaced_signal, 0);
}

static void note_figures(QpBench *self)
{
    const QpResultSet *result_set = self->result_set;
    self->is_unsaved = FALSE;
    for (unsigned i = 0; i < result_set->results->len; i++)
        self->is_unsaved |= qp_result_set_result(result_set, i)->n_channels > 0;
}

static void take_results(QpBench *self)
{
    const QpBenchConfig *config = self->config;
    for (QpResult *result; (result = qp_bench_thread_take(self->run_thread));) {
        if (self->is_earlier)
            replace(self, &self->result_set,
                    qp_result_set_new(config->rate_hz, config->n_channels, config->bits));
        self->is_earlier = FALSE;
        g_ptr_array_add(self->result_set->results, result);
        note_figures(self);
        g_signal_emit(self, found_signal, 0);
    }
}

static void end_run(QpBench *self)
{
    g_autoptr(GError) error = NULL;
    char *notices = NULL;
    g_autoptr(QpResultSet) result_set = qp_bench_thread_join(self->run_thread, &notices, &error);
    take_results(self);
    g_clear_pointer(&self->run_thread, qp_bench_thread_free);
    g_clear_handle_id(&self->poll_id, g_source_remove);
    g_autoptr(QpBenchConfig) config = g_steal_pointer(&self->config);
    if (config->ports[QP_OUTPUT])
        qp_generator_bar(qp_instrument_generator(self->instrument), NULL);
    if (!self->is_earlier)
        replace(self, &self->result_set, g_steal_pointer(&result_set));
    gboolean has_failed = error && !self->is_stopping;
    self->progress = (QpBenchProgress){0};
    self->is_stopping = FALSE;
    if (has_failed) {
        g_free(notices);
        qp_bench_refuse(self, error);
    } else {
        tell(self, qp_bench_ending_text(config, !error), notices);
    }
}

/* The generator must have faded out, and the demo's equipment must have its ports. */
static void release_when_ready(QpBench *self)
{
    if (!qp_link_is_live(self->config->kind) || !qp_instrument_is_busy(self->instrument))
        qp_bench_thread_release(self->run_thread);
}

static gboolean on_poll(gpointer data)
{
    QpBench *self = data;
    release_when_ready(self);
    self->progress = qp_bench_thread_progress(self->run_thread);
    take_results(self);
    if (self->progress.has_ended)
        end_run(self);
    else
        g_signal_emit(self, changed_signal, 0);
    return G_SOURCE_CONTINUE;
}

void qp_bench_start(QpBench *self, QpBenchConfig *config)
{
    g_return_if_fail(!self->config);
    if (config->ports[QP_OUTPUT]) {
        qp_generator_bar(qp_instrument_generator(self->instrument),
                         _("The generator cannot start while the Bench is sending."));
        qp_instrument_request(self->instrument, (QpRequest){.run = qp_request_silence});
    }
    self->config = config;
    self->is_earlier = TRUE;
    self->run_thread = qp_bench_thread_start(config);
    release_when_ready(self);
    self->progress = qp_bench_thread_progress(self->run_thread);
    self->poll_id = g_timeout_add(POLL_MS, on_poll, self);
    tell(self, NULL, NULL);
}

void qp_bench_answer(QpBench *self, gboolean goes_on, double answer)
{
    self->progress.question.text = NULL;
    qp_bench_thread_answer(self->run_thread, goes_on, answer);
}

void qp_bench_cancel(QpBench *self)
{
    if (!self->run_thread)
        return;
    self->is_stopping = TRUE;
    self->progress.question.text = NULL;
    qp_bench_thread_cancel(self->run_thread);
}

void qp_bench_cancel_and_wait(QpBench *self)
{
    qp_bench_cancel(self);
    if (self->run_thread)
        end_run(self);
}

gboolean qp_bench_open(QpBench *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    QpResultSet *result_set = qp_result_set_load(path, &error);
    if (result_set) {
        self->is_unsaved = self->is_earlier = FALSE;
        replace(self, &self->result_set, result_set);
    }
    return tell_outcome(self, error, _("Opened “%s”."), path);
}

gboolean qp_bench_open_overlay(QpBench *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    QpResultSet *overlay = qp_result_set_load(path, &error);
    if (overlay)
        replace(self, &self->overlay, overlay);
    return tell_outcome(self, error, _("Overlaid “%s”."), path);
}

void qp_bench_remove_overlay(QpBench *self)
{
    replace(self, &self->overlay, NULL);
    tell(self, NULL, NULL);
}

gboolean qp_bench_is_results_file(const char *path)
{
    return qp_path_ends_in(path, ".json");
}

gboolean qp_bench_report(QpBench *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (qp_result_set_report(self->result_set, path, &error) && qp_bench_is_results_file(path))
        self->is_unsaved = FALSE;
    return tell_outcome(self, error, _("Wrote “%s”."), path);
}

gboolean qp_bench_save(QpBench *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (qp_result_set_save(self->result_set, path, &error))
        self->is_unsaved = FALSE;
    return tell_outcome(self, error, _("Saved “%s”."), path);
}

gboolean qp_bench_apply_limits(QpBench *self, const char *plan_name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QpPlan) plan = qp_plan_open(plan_name, &error);
    if (plan) {
        qp_result_set_judge(self->result_set, plan);
        g_signal_emit(self, replaced_signal, 0);
    }
    return tell_outcome(self, error, _("Applied the limits of “%s”."), plan_name);
}

QpBenchStatus qp_bench_status(QpBench *self)
{
    return (QpBenchStatus){
        self->config,      self->progress,   self->config && self->config->ports[QP_OUTPUT],
        self->is_stopping, self->is_unsaved, self->is_earlier,
        self->news,        self->trouble};
}

const QpResultSet *qp_bench_result_set(QpBench *self)
{
    return self->result_set;
}

const QpResultSet *qp_bench_overlay(QpBench *self)
{
    return self->overlay;
}

QpInstrument *qp_bench_instrument(QpBench *self)
{
    return self->instrument;
}

/* A refusal is out of date once the user has changed a choice. */
static void on_choice(QpBench *self, const char *key)
{
    if (self->trouble && g_str_has_prefix(key, "bench-"))
        tell(self, NULL, NULL);
}

QpBench *qp_bench_new(QpInstrument *instrument)
{
    QpBench *self = g_object_new(QP_TYPE_BENCH, NULL);
    self->instrument = instrument;
    qp_connect(qp_instrument_settings(instrument), "changed", on_choice, self);
    return self;
}

static void qp_bench_finalize(GObject *object)
{
    QpBench *self = QP_BENCH(object);
    g_clear_pointer(&self->result_set, qp_result_set_free);
    g_clear_pointer(&self->overlay, qp_result_set_free);
    g_free(self->news);
    g_free(self->trouble);
    G_OBJECT_CLASS(qp_bench_parent_class)->finalize(object);
}

static void qp_bench_class_init(QpBenchClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qp_bench_finalize;
    changed_signal = qp_class_add_signal(class, "changed", G_TYPE_NONE);
    found_signal = qp_class_add_signal(class, "found", G_TYPE_NONE);
    replaced_signal = qp_class_add_signal(class, "replaced", G_TYPE_NONE);
}

static void qp_bench_init(QpBench *self)
{
}
