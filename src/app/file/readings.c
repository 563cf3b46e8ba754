/* The window that measures a sound file and shows its readings. */
#include "app/file/readings.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/file/sheet.h"
#include "app/widgets/file_chooser.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/number_format.h"
#include "model/analyses/meter.h"
#include "model/analysis_runner.h"

struct _QpFileReadings {
    AdwWindow parent;
    QpInstrument *instrument;    /* the runner holds it */
    QpAnalysisRunner *runner;    /* NULL once the window is closed */
    const QpMeterRun *meter_run; /* the runner's result, once it is shown */

    AdwWindowTitle *heading;
    AdwToastOverlay *toasts;
    GtkStack *stack;
    GtkProgressBar *progress;
    AdwStatusPage *failure;
    GtkScrolledWindow *readings;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpFileReadings, qp_file_readings, FILE_READINGS, AdwWindow,
                                ADW_TYPE_WINDOW)

static void show_progress(QpFileReadings *self)
{
    const QpAnalysisStatus *status = qp_analysis_runner_status(self->runner);
    g_autofree char *done = qp_format_duration(status->done_s);
    g_autofree char *total = qp_format_duration(status->total_s);
    g_autofree char *both = g_strdup_printf(_("%s of %s"), done, total);
    gtk_progress_bar_set_text(self->progress, status->total_s > 0 ? both : done);
    qp_show_progress(self->progress, status->done_s, status->total_s);
}

static void show_sheet(QpFileReadings *self)
{
    if (self->meter_run)
        gtk_scrolled_window_set_child(
            self->readings,
            qp_file_sheet_new(self->meter_run, qp_instrument_alignment_dbfs(self->instrument)));
}

static void on_changed(QpFileReadings *self)
{
    const GError *error = qp_analysis_runner_status(self->runner)->error;
    const QpMeterRun *before = self->meter_run;
    self->meter_run = qp_analysis_runner_result(self->runner);
    g_autofree char *cause = g_utf8_make_valid(error ? error->message : "", -1);
    g_autofree char *markup = g_markup_escape_text(cause, -1);
    adw_status_page_set_description(self->failure, markup);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "readings.copy", self->meter_run != NULL);
    gtk_stack_set_visible_child_name(self->stack, self->meter_run ? "readings"
                                                  : error         ? "failure"
                                                                  : "progress");
    if (self->meter_run && !before) {
        show_sheet(self);
        gtk_widget_grab_focus(GTK_WIDGET(self->readings));
    }
}

static void measure(QpFileReadings *self, GFile *file)
{
    g_autofree char *name = g_file_get_parse_name(file);
    g_autofree char *base = g_path_get_basename(name), *folder = g_path_get_dirname(name);
    gtk_window_set_title(GTK_WINDOW(self), base);
    adw_window_title_set_title(self->heading, base);
    adw_window_title_set_subtitle(self->heading, folder);
    qp_analysis_runner_set_file(self->runner, file);
}

static QpFileReadings *new_window(GtkWindow *parent, QpInstrument *instrument)
{
    QpFileReadings *self = g_object_new(qp_file_readings_get_type(), "transient-for", parent, NULL);
    self->instrument = instrument;
    self->runner = qp_analysis_runner_new(
        instrument, (QpAnalysisSpec){&qp_meter_analysis, QP_MAX_CHANNELS, QP_NO_SIGNAL}, NULL);
    qp_connect(self->runner, "changed", on_changed, self);
    qp_connect(self->runner, "figures", show_progress, self);
    qp_connect(qp_instrument_settings(instrument), "changed::alignment", show_sheet, self);
    return self;
}

void qp_file_readings_open(GtkWindow *parent, QpInstrument *instrument, GFile *file)
{
    /* A file that is chosen from a window of readings takes that window over. */
    QpFileReadings *self =
        QP_IS_FILE_READINGS(parent) ? QP_FILE_READINGS(parent) : new_window(parent, instrument);
    measure(self, file);
    gtk_window_present(GTK_WINDOW(self));
}

static void on_chosen(gpointer window, const char *path)
{
    g_autoptr(GFile) file = path ? g_file_new_for_commandline_arg(path) : NULL;
    if (file && QP_FILE_READINGS(window)->runner)
        qp_file_readings_open(window, QP_FILE_READINGS(window)->instrument, file);
}

static void on_open(GtkWidget *widget, const char *action, GVariant *unused)
{
    qp_ask_path(widget, &qp_sound_question, NULL, on_chosen, widget);
}

static void on_copy(GtkWidget *widget, const char *action, GVariant *unused)
{
    QpFileReadings *self = QP_FILE_READINGS(widget);
    if (!self->meter_run)
        return;
    g_autofree char *name = g_file_get_parse_name(qp_analysis_runner_file(self->runner));
    g_autofree char *text =
        qp_meter_run_text(self->meter_run, name, qp_instrument_alignment_dbfs(self->instrument));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
    adw_toast_overlay_add_toast(self->toasts, adw_toast_new(_("The readings are copied as text")));
}

/* A window can outlive its closing, and the work must not. */
static void qp_file_readings_unrealize(GtkWidget *widget)
{
    QP_FILE_READINGS(widget)->meter_run = NULL;
    g_clear_object(&QP_FILE_READINGS(widget)->runner);
    GTK_WIDGET_CLASS(qp_file_readings_parent_class)->unrealize(widget);
}

static void qp_file_readings_class_init(QpFileReadingsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->unrealize = qp_file_readings_unrealize;
    gtk_widget_class_install_action(widget, "readings.open", NULL, on_open);
    gtk_widget_class_install_action(widget, "readings.copy", NULL, on_copy);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_o, GDK_CONTROL_MASK, "readings.open", NULL);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_c, GDK_CONTROL_MASK, "readings.copy", NULL);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
    QP_SET_TEMPLATE(class, QpFileReadings, "file-readings.ui", QP_CHILD(heading), QP_CHILD(toasts),
                    QP_CHILD(stack), QP_CHILD(progress), QP_CHILD(failure), QP_CHILD(readings));
}
