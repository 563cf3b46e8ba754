/* The Bench's questions to the user: before it sends, in a guided method, and on closing. */
#include "app/bench/page.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/actions.h"
#include "app/widgets/widgets.h"
#include "model/bench/text.h"
#include "report/level_text.h"

typedef struct {
    QpBench *bench;
    GtkWindow *window;
    QpBenchConfig *config;  /* while the user is being asked; what they agree to is what runs */
    GtkWindow *consent;     /* NULL unless it shows */
    AdwMessageDialog *step; /* a guided method's question; NULL unless it shows */
    double answer;
    gboolean is_run_due;   /* once the instrument's requests have been carried out */
    gboolean is_close_due; /* once the run has ended */
    gboolean is_closing, may_close;
} Confirmation;

static Confirmation *confirmation_of(QpBench *bench)
{
    return g_object_get_data(G_OBJECT(bench), "confirmation");
}

static void update(Confirmation *self)
{
    gboolean is_running = qp_bench_status(self->bench).config || self->is_run_due;
    const char *waiting = self->config ? "asking" : "idle";
    g_simple_action_set_enabled(qp_action("bench-run"), !is_running && !self->config);
    g_simple_action_set_state(qp_action("bench-state"),
                              g_variant_new_string(is_running ? "running" : waiting));
    if (self->is_close_due && !is_running) {
        self->is_close_due = FALSE;
        gtk_window_close(self->window);
    }
}

static void settle(Confirmation *self, gboolean runs)
{
    QpBenchConfig *config = g_steal_pointer(&self->config);
    const QpEquipmentType *equipment = config->simulated;
    if (runs && equipment)
        g_action_activate(G_ACTION(qp_action("demo-through")), g_variant_new_string(equipment->id));
    if (runs)
        qp_bench_start(self->bench, config);
    else
        qp_bench_config_free(config);
    update(self);
}

static void on_consent(Confirmation *self, const char *response)
{
    g_signal_handlers_disconnect_by_data(g_steal_pointer(&self->consent), self);
    settle(self, g_str_equal(response, "send"));
}

static GtkWidget *scrolling_text(const char *text)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                     "max-width-chars", 46, "xalign", 0.0, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                        300, "width-request", 400, "overlay-scrolling", FALSE, NULL);
}

static void ask_consent(Confirmation *self)
{
    g_autofree char *text = qp_bench_consent_text(self->config);
    self->consent = qp_send_question_new(self->window, _("Send Test Signals?"), NULL);
    adw_message_dialog_set_extra_child(ADW_MESSAGE_DIALOG(self->consent), scrolling_text(text));
    g_signal_connect_swapped(self->consent, "response", G_CALLBACK(on_consent), self);
    gtk_window_present(self->consent);
}

/* Nothing that is sent on the demo's private server can reach a loudspeaker. */
static void on_save_offered(gpointer data, gboolean goes_on)
{
    Confirmation *self = data;
    if (goes_on && self->config->ports[QP_OUTPUT] && !self->config->simulated)
        ask_consent(self);
    else
        settle(self, goes_on);
}

static void on_run(QpBench *bench)
{
    Confirmation *self = confirmation_of(bench);
    g_autoptr(GError) error = NULL;
    QpInstrument *instrument = qp_bench_instrument(self->bench);
    self->is_run_due = qp_instrument_is_busy(instrument) &&
                       qp_link_is_live(qp_bench_link_kind(qp_instrument_settings(instrument)));
    self->config = self->is_run_due ? NULL : qp_bench_config_new(instrument, &error);
    update(self);
    if (self->is_run_due)
        return;
    if (!self->config)
        qp_bench_refuse(self->bench, error);
    else if (qp_link_types[self->config->kind].measures)
        qp_bench_offer_save(self->bench, self->window, on_save_offered, self);
    else
        on_save_offered(self, TRUE);
}

static void run_if_due(QpBench *bench)
{
    if (confirmation_of(bench)->is_run_due)
        on_run(bench);
}

static void on_step_answered(Confirmation *self, const char *response)
{
    g_signal_handlers_disconnect_by_data(g_steal_pointer(&self->step), self);
    if (g_str_equal(response, "stop"))
        qp_bench_cancel(self->bench);
    else
        qp_bench_answer(self->bench, !g_str_equal(response, "skip"),
                        g_str_equal(response, "finish") ? NAN : self->answer);
}

/* Neither volts nor dBu depend on a calibration, so any serves to turn one into the other. */
static void on_typed(GtkEditable *entry, Confirmation *self)
{
    if (!self->step)
        return;
    const QpCalibration any = qp_calibration_assume(0, NULL);
    QpLevel level;
    self->answer = NAN;
    if (qp_parse_voltmeter_reading(gtk_editable_get_text(entry), &level, NULL))
        self->answer = qp_level_from_dbfs(qp_level_dbfs(level, any), QP_UNIT_DBU, any).value;
    adw_message_dialog_set_response_enabled(self->step, "go", isfinite(self->answer));
}

static void add_entry(Confirmation *self)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "activates-default", TRUE, NULL);
    qp_set_accessible_name(entry, _("The voltmeter’s reading"));
    adw_message_dialog_format_body(self->step, "%s\n%s", adw_message_dialog_get_body(self->step),
                                   _("Give the unit: V, mV or dBu."));
    adw_message_dialog_set_extra_child(self->step, entry);
    gtk_window_set_focus(GTK_WINDOW(self->step), entry);
    g_signal_connect(entry, "changed", G_CALLBACK(on_typed), self);
    on_typed(GTK_EDITABLE(entry), self);
}

static void ask_step(Confirmation *self, const QpBenchProgress *progress)
{
    AdwMessageDialog *dialog = self->step = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(self->window, _("A Guided Step"), progress->question.text));
    adw_message_dialog_add_responses(dialog, "stop", _("S_top the Run"), "skip", _("S_kip"), NULL);
    if (progress->question.kind == QP_ASK_READY_OR_DONE)
        adw_message_dialog_add_response(dialog, "finish", _("_Finish"));
    adw_message_dialog_add_response(dialog, "go", _("_Go On"));
    adw_message_dialog_set_response_appearance(dialog, "go", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "go");
    adw_message_dialog_set_close_response(dialog, "stop");
    self->answer = 1;
    if (progress->question.kind == QP_ASK_VOLTS)
        add_entry(self);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_step_answered), self);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void follow_steps(Confirmation *self)
{
    QpBenchProgress progress = qp_bench_status(self->bench).progress;
    if (self->step && !progress.question.text) {
        g_signal_handlers_disconnect_by_data(self->step, self);
        gtk_window_destroy(GTK_WINDOW(g_steal_pointer(&self->step)));
    }
    if (!self->step && progress.question.text)
        ask_step(self, &progress);
}

static void on_cancel(QpBench *bench)
{
    Confirmation *self = confirmation_of(bench);
    if (self->consent)
        gtk_window_close(self->consent);
    self->is_run_due = FALSE;
    qp_bench_cancel(self->bench);
    update(self);
}

static void on_set(QpBench *bench, GVariant *text)
{
    g_autoptr(GError) error = NULL;
    if (!qp_bench_choose(qp_instrument_settings(qp_bench_instrument(bench)),
                         g_variant_get_string(text, NULL), &error))
        qp_bench_refuse(bench, error);
}

static void keep_state(QpBench *bench)
{
}

static void on_escape(QpBench *bench)
{
    if (qp_bench_status(bench).is_sending || confirmation_of(bench)->is_run_due)
        on_cancel(bench);
}

/* Results of two pieces of equipment must not pass for those of one. */
static void on_other_equipment(QpBench *bench)
{
    const QpBenchConfig *config = qp_bench_status(bench).config;
    if (config && config->simulated)
        qp_bench_cancel(bench);
}

static void on_offered_at_close(gpointer data, gboolean goes_on)
{
    Confirmation *self = data;
    self->is_closing = FALSE;
    self->may_close = goes_on;
    if (goes_on)
        gtk_window_close(self->window);
}

gboolean qp_bench_may_close(QpBench *bench)
{
    Confirmation *self = confirmation_of(bench);
    on_cancel(bench);
    self->is_close_due = qp_bench_status(bench).config != NULL;
    if (self->is_close_due)
        return FALSE;
    if (self->may_close || !qp_bench_status(bench).is_unsaved)
        return TRUE;
    if (!self->is_closing)
        qp_bench_offer_save(bench, self->window, on_offered_at_close, self);
    self->is_closing = TRUE;
    return FALSE;
}

void qp_bench_add_confirmation(QpBench *bench, GtkWindow *window)
{
    static const QpAction actions[] = {
        {"bench-run", .handler = G_CALLBACK(on_run)},
        {"bench-cancel", .handler = G_CALLBACK(on_cancel)},
        {"bench-set", G_CALLBACK(on_set), .parameter_type = "s"},
        {"bench-state", G_CALLBACK(keep_state), .state = "'idle'"},
    };
    Confirmation *self = g_new(Confirmation, 1);
    *self = (Confirmation){.bench = bench, .window = window};
    g_object_set_data_full(G_OBJECT(bench), "confirmation", self, g_free);
    qp_add_actions(actions, G_N_ELEMENTS(actions), bench);
    g_signal_connect_swapped(bench, "changed", G_CALLBACK(update), self);
    qp_connect(qp_action("demo-through"), "notify::state", on_other_equipment, bench);
    qp_connect(qp_bench_instrument(bench), "changed", run_if_due, bench);
    qp_on_escape(window, G_CALLBACK(on_escape), bench);
    qp_bench_add_file_actions(bench, window);
    g_signal_connect_swapped(bench, "changed", G_CALLBACK(follow_steps), self);
}
