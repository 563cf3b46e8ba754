/* Puts the questions of guided methods to the user, each in a dialog. */
#include "app/bench/guide.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "report/level_text.h"

typedef struct {
    QpBench *bench;
    GtkWindow *window;
    AdwMessageDialog *dialog; /* NULL unless it shows */
    double answer;
} Guide;

static void on_response(Guide *guide, const char *response)
{
    g_signal_handlers_disconnect_by_data(g_steal_pointer(&guide->dialog), guide);
    if (g_str_equal(response, "stop"))
        qp_bench_cancel(guide->bench);
    else
        qp_bench_answer(guide->bench, !g_str_equal(response, "skip"),
                        g_str_equal(response, "finish") ? NAN : guide->answer);
}

/* Neither volts nor dBu depend on a calibration, so any serves to turn one into the other. */
static void on_typed(GtkEditable *entry, Guide *guide)
{
    if (!guide->dialog)
        return;
    const QpCalibration any = qp_calibration_assume(0, NULL);
    QpLevel level;
    guide->answer = NAN;
    if (qp_parse_voltmeter_reading(gtk_editable_get_text(entry), &level, NULL))
        guide->answer = qp_level_from_dbfs(qp_level_dbfs(level, any), QP_UNIT_DBU, any).value;
    adw_message_dialog_set_response_enabled(guide->dialog, "go", isfinite(guide->answer));
}

static void add_entry(Guide *guide)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "activates-default", TRUE, NULL);
    qp_set_accessible_name(entry, _("The voltmeter’s reading"));
    adw_message_dialog_format_body(guide->dialog, "%s\n%s",
                                   adw_message_dialog_get_body(guide->dialog),
                                   _("Give the unit: V, mV or dBu."));
    adw_message_dialog_set_extra_child(guide->dialog, entry);
    gtk_window_set_focus(GTK_WINDOW(guide->dialog), entry);
    g_signal_connect(entry, "changed", G_CALLBACK(on_typed), guide);
    on_typed(GTK_EDITABLE(entry), guide);
}

static void ask(Guide *guide, const QpBenchProgress *progress)
{
    AdwMessageDialog *dialog = guide->dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(guide->window, _("A Guided Step"), progress->question.text));
    adw_message_dialog_add_responses(dialog, "stop", _("S_top the Run"), "skip", _("S_kip"), NULL);
    if (progress->question.kind == QP_ASK_READY_OR_DONE)
        adw_message_dialog_add_response(dialog, "finish", _("_Finish"));
    adw_message_dialog_add_response(dialog, "go", _("_Go On"));
    adw_message_dialog_set_response_appearance(dialog, "go", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "go");
    adw_message_dialog_set_close_response(dialog, "stop");
    guide->answer = 1;
    if (progress->question.kind == QP_ASK_VOLTS)
        add_entry(guide);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_response), guide);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_changed(Guide *guide)
{
    QpBenchProgress progress = qp_bench_status(guide->bench).progress;
    if (guide->dialog && !progress.question.text) {
        g_signal_handlers_disconnect_by_data(guide->dialog, guide);
        gtk_window_destroy(GTK_WINDOW(g_steal_pointer(&guide->dialog)));
    }
    if (!guide->dialog && progress.question.text)
        ask(guide, &progress);
}

void qp_bench_guide(QpBench *bench, GtkWindow *window)
{
    Guide *guide = g_new(Guide, 1);
    *guide = (Guide){.bench = bench, .window = window};
    g_object_set_data_full(G_OBJECT(bench), "guide", guide, g_free);
    g_signal_connect_swapped(bench, "changed", G_CALLBACK(on_changed), guide);
}
