/* Keeps results from being lost, and offers the application's actions on the Bench's files. */
#include "app/bench/page.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/actions.h"
#include "app/widgets/file_chooser.h"
#include "model/bench/text.h"

typedef struct {
    const char *name;
    gboolean (*perform)(QpBench *bench, const char *path);
    QpPathQuestion question;
    const char *suffix; /* of the name that is proposed for a new file */
} FileAction;

enum {
    OPEN,
    SAVE
};

static const FileAction file_actions[] = {
    [OPEN] = {"bench-open",
              qp_bench_open,
              {GTK_FILE_CHOOSER_ACTION_OPEN, N_("Open Results"), .pattern = "*.json"},
              NULL},
    [SAVE] = {"bench-save",
              qp_bench_save,
              {GTK_FILE_CHOOSER_ACTION_SAVE, N_("Save the Results"), .pattern = "*.json"},
              "json"},
    {"bench-report",
     qp_bench_report,
     {GTK_FILE_CHOOSER_ACTION_SAVE, .title = N_("Write a Report: .pdf, .html, .csv or .json")},
     "pdf"},
    {"bench-overlay",
     qp_bench_open_overlay,
     {GTK_FILE_CHOOSER_ACTION_OPEN, N_("Overlay Another Run"), .pattern = "*.json"},
     NULL},
    {"bench-limits",
     qp_bench_apply_limits,
     {GTK_FILE_CHOOSER_ACTION_OPEN, .title = N_("Apply a Plan’s Limits")},
     NULL},
};

/* An action that waits for the user. */
typedef struct {
    QpBench *bench;
    GtkWindow *window;
    const FileAction *type;
    char *path;               /* "" to ask for one */
    QpBenchCallback callback; /* may be NULL */
    gpointer data;
} Request;

static void finish(Request *request, gboolean ok)
{
    if (request->callback)
        request->callback(request->data, ok);
    g_free(request->path);
    g_free(request);
}

/* A script may have begun a run while the user was being asked. */
static void on_path(gpointer data, const char *path)
{
    Request *request = data;
    finish(request, path && !qp_bench_status(request->bench).config &&
                        request->type->perform(request->bench, path));
}

static void find_path(gpointer data, gboolean goes_on)
{
    Request *request = data;
    const FileAction *type = request->type;
    if (!goes_on || *request->path) {
        on_path(request, goes_on ? request->path : NULL);
        return;
    }
    g_autofree char *name =
        type->suffix ? qp_bench_file_name(qp_bench_result_set(request->bench), type->suffix) : NULL;
    qp_ask_path(GTK_WIDGET(request->window), &type->question, name, on_path, request);
}

static void on_response(AdwMessageDialog *dialog, const char *response, Request *request)
{
    g_signal_handlers_disconnect_by_data(dialog, request);
    if (g_str_equal(response, "save"))
        find_path(request, TRUE);
    else
        finish(request, g_str_equal(response, "discard"));
}

void qp_bench_offer_save(QpBench *bench, GtkWindow *window, QpBenchCallback callback, gpointer data)
{
    if (!qp_bench_status(bench).is_unsaved) {
        callback(data, TRUE);
        return;
    }
    Request *request = g_new(Request, 1);
    *request = (Request){bench, window, &file_actions[SAVE], g_strdup(""), callback, data};
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        window, _("Save the Bench’s Results?"), _("The last run has not been saved.")));
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "discard", _("_Discard"),
                                     "save", _("S_ave…"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), request);
    gtk_window_present(GTK_WINDOW(dialog));
}

void qp_bench_rescue(QpBench *bench)
{
    if (!qp_bench_status(bench).is_unsaved)
        return;
    g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "quasipeak", NULL);
    g_autofree char *name = qp_bench_file_name(qp_bench_result_set(bench), "json");
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_mkdir_with_parents(folder, 0700);
    g_autofree char *text = g_strdup_printf(_("The Bench’s unsaved results are in “%s”."), path);
    if (qp_bench_save(bench, path))
        g_printerr("quasipeak: %s\n", text);
}

static void on_action(QpBench *bench, GVariant *path, GAction *action)
{
    const FileAction *type = file_actions;
    while (!g_str_equal(type->name, g_action_get_name(action)))
        type++;
    Request *request = g_new(Request, 1);
    *request = (Request){bench, g_object_get_data(G_OBJECT(bench), "window"), type,
                         .path = g_variant_dup_string(path, NULL)};
    if (type == &file_actions[OPEN])
        qp_bench_offer_save(bench, request->window, find_path, request);
    else
        find_path(request, TRUE);
}

static void on_changed(QpBench *bench)
{
    gboolean is_idle = !qp_bench_status(bench).config;
    for (size_t i = 0; i < G_N_ELEMENTS(file_actions); i++)
        g_simple_action_set_enabled(qp_action(file_actions[i].name),
                                    is_idle && (i == OPEN || qp_bench_result_set(bench)));
    g_simple_action_set_enabled(qp_action("bench-remove-overlay"), qp_bench_overlay(bench) != NULL);
}

void qp_bench_add_file_actions(QpBench *bench, GtkWindow *window)
{
    static const QpAction remove = {"bench-remove-overlay",
                                    .handler = G_CALLBACK(qp_bench_remove_overlay)};
    g_object_set_data(G_OBJECT(bench), "window", window);
    for (size_t i = 0; i < G_N_ELEMENTS(file_actions); i++) {
        QpAction action = {file_actions[i].name, G_CALLBACK(on_action), .parameter_type = "s"};
        qp_add_actions(&action, 1, bench);
    }
    qp_add_actions(&remove, 1, bench);
    g_signal_connect(bench, "changed", G_CALLBACK(on_changed), NULL);
    on_changed(bench);
}
