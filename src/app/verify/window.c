/* The window that verifies this build on other threads, shows the checks and saves a certificate.
 */
#include "app/verify/window.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/verify/sheet.h"
#include "report/verify/certificate.h"
#include "report/verify/checks.h"

enum {
    PROGRESS_INTERVAL_MS = 250
};

#define QP_TYPE_VERIFY_WINDOW (qp_verify_window_get_type())
G_DECLARE_FINAL_TYPE(QpVerifyWindow, qp_verify_window, QP, VERIFY_WINDOW, AdwWindow)

struct _QpVerifyWindow {
    AdwWindow parent;
    QpVerification *verification; /* each task holds the window, and so this */
    guint progress_id;

    AdwWindowTitle *heading;
    AdwToastOverlay *toasts;
    GtkStack *stack;
    GtkProgressBar *progress;
    GtkViewport *checks;
};

G_DEFINE_FINAL_TYPE(QpVerifyWindow, qp_verify_window, ADW_TYPE_WINDOW)

static QpVerifyWindow *shown;

static gboolean show_progress(gpointer data)
{
    QpVerifyWindow *self = data;
    unsigned n_done = self->verification->n_done, n_checks = self->verification->n_checks;
    g_autofree char *text = g_strdup_printf(_("Checks done: %u of %u"), n_done, n_checks);
    gtk_progress_bar_set_text(self->progress, text);
    gtk_progress_bar_set_fraction(self->progress, (double)n_done / n_checks);
    return G_SOURCE_CONTINUE;
}

static void verify(GTask *task, gpointer window, gpointer verification, GCancellable *unused)
{
    qp_verification_run(verification);
    g_task_return_boolean(task, TRUE);
}

static void on_verified(GObject *window, GAsyncResult *result, gpointer unused)
{
    QpVerifyWindow *self = QP_VERIFY_WINDOW(window);
    if (self->verification->cancelled)
        return;
    g_clear_handle_id(&self->progress_id, g_source_remove);
    g_autofree char *title = g_strdup_printf(_("Self-Verification: %s"),
                                             qp_verification_verdict_text(self->verification));
    gtk_window_set_title(GTK_WINDOW(self), title);
    gtk_viewport_set_child(self->checks, qp_verify_sheet_new(self->verification));
    gtk_stack_set_visible_child_name(self->stack, "checks");
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "verify.save", TRUE);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_widget_child_focus(GTK_WIDGET(self->checks), GTK_DIR_TAB_FORWARD);
}

static void start(QpVerifyWindow *self, unsigned rate_hz)
{
    g_autofree char *rate =
        g_strdup_printf(_("Quasipeak %s at %g kHz"), QP_VERSION, rate_hz / 1000.0);
    adw_window_title_set_subtitle(self->heading, rate);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "verify.save", FALSE);
    self->verification = qp_verification_new(qp_verification_tables, rate_hz);
    self->progress_id = g_timeout_add(PROGRESS_INTERVAL_MS, show_progress, self);
    show_progress(self);
    g_autoptr(GTask) task = g_task_new(self, NULL, on_verified, NULL);
    g_task_set_task_data(task, self->verification, NULL);
    g_task_run_in_thread(task, verify);
}

void qp_verify_window_open(GtkWindow *parent, unsigned rate_hz)
{
    if (!shown) {
        shown = g_object_new(QP_TYPE_VERIFY_WINDOW, "transient-for", parent, NULL);
        start(shown, rate_hz > 0 ? rate_hz : QP_USUAL_VERIFIED_HZ);
    }
    gtk_window_present(GTK_WINDOW(shown));
}

static void save(GTask *task, gpointer window, gpointer path, GCancellable *unused)
{
    GError *error = NULL;
    if (qp_certificate_write(((QpVerifyWindow *)window)->verification, path, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_saved(GObject *window, GAsyncResult *result, gpointer unused)
{
    g_autoptr(GError) error = NULL;
    GtkWindow *parent = QP_VERIFY_WINDOW(window) == shown ? GTK_WINDOW(window) : NULL;
    g_application_release(g_application_get_default());
    if (g_task_propagate_boolean(G_TASK(result), &error)) {
        if (parent)
            adw_toast_overlay_add_toast(shown->toasts,
                                        adw_toast_new(_("The certificate is saved")));
        return;
    }
    g_autofree char *cause = g_utf8_make_valid(error->message, -1);
    GtkWidget *dialog = adw_message_dialog_new(parent, _("Cannot Save the Certificate"), cause);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}

/* A file with no path fails to open under its address, which the message then names. */
static void on_response(GtkNativeDialog *chooser, int response, QpVerifyWindow *self)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
    if (response == GTK_RESPONSE_ACCEPT && file) {
        g_autoptr(GTask) task = g_task_new(self, NULL, on_saved, NULL);
        g_task_set_task_data(
            task, g_file_peek_path(file) ? g_file_get_path(file) : g_file_get_uri(file), g_free);
        g_application_hold(g_application_get_default());
        g_task_run_in_thread(task, save);
    }
    g_object_unref(chooser);
}

static void on_save(GtkWidget *widget, const char *action, GVariant *unused)
{
    GtkFileChooserNative *chooser =
        gtk_file_chooser_native_new(_("Save the Certificate"), GTK_WINDOW(widget),
                                    GTK_FILE_CHOOSER_ACTION_SAVE, _("_Save"), NULL);
    g_autofree char *name =
        g_date_time_format(QP_VERIFY_WINDOW(widget)->verification->date, "quasipeak-%Y-%m-%d.pdf");
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), name);
    g_signal_connect_object(chooser, "response", G_CALLBACK(on_response), widget, 0);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

/* A window can outlive its closing, and the work must not. */
static void qp_verify_window_unrealize(GtkWidget *widget)
{
    QpVerifyWindow *self = QP_VERIFY_WINDOW(widget);
    g_clear_handle_id(&self->progress_id, g_source_remove);
    self->verification->cancelled = TRUE;
    shown = NULL;
    GTK_WIDGET_CLASS(qp_verify_window_parent_class)->unrealize(widget);
}

static void qp_verify_window_finalize(GObject *object)
{
    qp_verification_free(QP_VERIFY_WINDOW(object)->verification);
    G_OBJECT_CLASS(qp_verify_window_parent_class)->finalize(object);
}

static void qp_verify_window_class_init(QpVerifyWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qp_verify_window_finalize;
    widget->unrealize = qp_verify_window_unrealize;
    gtk_widget_class_install_action(widget, "verify.save", NULL, on_save);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_s, GDK_CONTROL_MASK, "verify.save", NULL);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget, QP_RESOURCES "verify-window.ui");
    gtk_widget_class_bind_template_child(widget, QpVerifyWindow, heading);
    gtk_widget_class_bind_template_child(widget, QpVerifyWindow, toasts);
    gtk_widget_class_bind_template_child(widget, QpVerifyWindow, stack);
    gtk_widget_class_bind_template_child(widget, QpVerifyWindow, progress);
    gtk_widget_class_bind_template_child(widget, QpVerifyWindow, checks);
}

static void qp_verify_window_init(QpVerifyWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
