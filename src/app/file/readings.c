/* The window that measures a sound file and shows its readings. */
#include "app/file/readings.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/widgets/file_chooser.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/number_format.h"
#include "base/warning.h"
#include "engine/meter_run.h"
#include "model/analyses/meter.h"
#include "model/analysis_runner.h"
#include "report/meter_report.h"

enum {
    LONGEST_FIGURE = 14 /* characters */
};

static const char red_mark[] = "▲";

struct _QpFileReadings {
    AdwWindow parent;
    QpInstrument *instrument; /* the runner holds it */
    QpAnalysisRunner *runner; /* NULL once the window is closed */
    const QpMeterRun *run;    /* the runner's result, once it is shown */

    AdwWindowTitle *heading;
    AdwToastOverlay *toasts;
    GtkStack *stack;
    GtkProgressBar *progress;
    AdwStatusPage *failure;
    GtkScrolledWindow *readings;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpFileReadings, qp_file_readings, FILE_READINGS, AdwWindow,
                                ADW_TYPE_WINDOW)

static GtkWidget *new_paragraph(const char *text, const char *style)
{
    GtkWidget *label = qp_figures_label_new(text, style);
    gtk_label_set_wrap(GTK_LABEL(label), TRUE);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_widget_set_hexpand(label, TRUE);
    return label;
}

static GtkWidget *new_figures(const QpMeterRun *run)
{
    g_autoptr(QpTable) table = qp_meter_run_programme_table(run);
    GtkFlowBox *tiles =
        g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                     "max-children-per-line", 4, "column-spacing", 8, "row-spacing", 8, NULL);
    for (unsigned r = 0; r < table->rows->len; r++) {
        const char *name = qp_table_cell(table, r, 0), *value = qp_table_cell(table, r, 1);
        gboolean is_words =
            g_unichar_isalpha(g_utf8_get_char(value)) || strlen(value) > LONGEST_FIGURE;
        GtkWidget *figure =
            is_words ? new_paragraph(value, "no-figure") : qp_figures_label_new(value, "figure");
        gtk_flow_box_append(tiles, qp_box_new(GTK_ORIENTATION_VERTICAL, 0, "tile",
                                              qp_figures_label_new(name, "aside"), figure, NULL));
    }
    return GTK_WIDGET(tiles);
}

static char *describe_maximum(const QpMeterType *type, const QpReading *reading,
                              double alignment_dbfs)
{
    gboolean is_red = qp_scale_is_over(
        type->scale, qp_scale_reading(type->scale, reading->max_dbfs, alignment_dbfs));
    g_autofree char *value = qp_format_reading(type, reading->max_dbfs, alignment_dbfs);
    return g_strchug(g_strjoin(" ", is_red ? red_mark : "", value, NULL));
}

/* What goes under a reading: the overs, or the level where the scale is not in dBFS already. */
static char *describe_detail(const QpMeterType *type, const QpReading *reading)
{
    unsigned long n_overs = reading->n_overs;
    if (n_overs > 0)
        return g_strdup_printf(ngettext("%lu over", "%lu overs", n_overs), n_overs);
    if (type->scale->follows_alignment)
        return qp_format_number(reading->max_dbfs, 1, "dBFS");
    return g_strdup("");
}

/* Under the headings, each channel has a row of readings and a row of details. */
static QpTable *maxima_table(const QpMeterRun *run, double alignment_dbfs)
{
    QpTable *table = qp_table_new(TRUE, G_MAXUINT64 << 1);
    qp_table_put(table, 0, 0, g_strdup(_("Channel")));
    for (unsigned c = 0; c < run->source->n_channels; c++)
        qp_table_put(table, 2 * c + 1, 0, qp_channel_name(run->source, c));
    for (unsigned t = 0; t < run->request.n_types; t++) {
        const QpMeterType *type = run->request.types[t];
        qp_table_put(table, 0, t + 1, g_strdup(_(type->name)));
        for (unsigned c = 0; c < run->source->n_channels; c++) {
            const QpReading *reading = qp_meter_run_reading(run, t, c);
            qp_table_put(table, 2 * c + 1, t + 1, describe_maximum(type, reading, alignment_dbfs));
            qp_table_put(table, 2 * c + 2, t + 1, describe_detail(type, reading));
        }
    }
    return table;
}

static void set_up_cell(GtkWidget *cell, unsigned row, unsigned column, gconstpointer data)
{
    const QpMeterRun *run = data;
    gtk_widget_add_css_class(cell, row == 0 ? "column" : row % 2 ? "reading" : "detail");
    if (row == 0 && column > 0)
        g_object_set(cell, "hexpand", TRUE, "tooltip-text",
                     _(run->request.types[column - 1]->description), NULL);
}

static const char *style_of(const QpTable *table, unsigned row, unsigned column,
                            gconstpointer unused)
{
    return g_str_has_prefix(qp_table_cell(table, row, column), red_mark) ? "error" : NULL;
}

static GtkWidget *new_maxima(const QpMeterRun *run, double alignment_dbfs)
{
    static const QpTableLook look = {set_up_cell, style_of, .shows_empty_cells = TRUE};
    g_autoptr(QpTable) table = maxima_table(run, alignment_dbfs);
    GtkWidget *view = g_object_new(QP_TYPE_TABLE_VIEW, NULL);
    gtk_widget_add_css_class(view, "maxima");
    qp_table_view_show(QP_TABLE_VIEW(view), table, &look, run);
    return view;
}

static GtkWidget *new_sheet(const QpMeterRun *run, double alignment_dbfs)
{
    GtkBox *sheet = GTK_BOX(qp_box_new(GTK_ORIENTATION_VERTICAL, 10, "file-sheet", NULL));
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (run->warnings >> bit & 1)
            gtk_box_append(sheet,
                           qp_box_new(GTK_ORIENTATION_HORIZONTAL, 0, "doubt",
                                      gtk_image_new_from_icon_name("dialog-warning-symbolic"),
                                      new_paragraph(qp_warning_text(1U << bit), "body"), NULL));
    g_autofree char *alignment = qp_alignment_sentence(alignment_dbfs);
    g_autofree char *note =
        g_strdup_printf(_("%s %s marks a reading in the red of its scale."), alignment, red_mark);
    gtk_box_append(sheet, qp_figures_label_new(_("Programme"), "heading"));
    gtk_box_append(sheet, new_figures(run));
    gtk_box_append(sheet, qp_figures_label_new(_("Highest readings"), "heading"));
    gtk_box_append(sheet, new_maxima(run, alignment_dbfs));
    gtk_box_append(sheet, new_paragraph(note, "aside"));
    return GTK_WIDGET(sheet);
}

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
    if (self->run)
        gtk_scrolled_window_set_child(
            self->readings, new_sheet(self->run, qp_instrument_alignment_dbfs(self->instrument)));
}

static void on_changed(QpFileReadings *self)
{
    const GError *error = qp_analysis_runner_status(self->runner)->error;
    const QpMeterRun *before = self->run;
    self->run = qp_analysis_runner_result(self->runner);
    g_autofree char *cause = g_utf8_make_valid(error ? error->message : "", -1);
    g_autofree char *markup = g_markup_escape_text(cause, -1);
    adw_status_page_set_description(self->failure, markup);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "readings.copy", self->run != NULL);
    gtk_stack_set_visible_child_name(self->stack, self->run ? "readings"
                                                  : error   ? "failure"
                                                            : "progress");
    if (self->run && !before) {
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
    gtk_window_present(GTK_WINDOW(self));
}

void qp_file_readings_open(GtkWindow *parent, QpInstrument *instrument, GFile *file)
{
    QpFileReadings *self = g_object_new(qp_file_readings_get_type(), "transient-for", parent, NULL);
    self->instrument = instrument;
    self->runner = qp_analysis_runner_new(
        instrument, (QpAnalysisSpec){&qp_meter_analysis, QP_MAX_CHANNELS, QP_NO_SIGNAL}, NULL);
    qp_connect(self->runner, "changed", on_changed, self);
    qp_connect(self->runner, "figures", show_progress, self);
    qp_connect(qp_instrument_settings(instrument), "changed::alignment", show_sheet, self);
    measure(self, file);
}

/* A file that is chosen from a window of readings takes that window over. */
static void on_chosen(gpointer window, const char *path)
{
    g_autoptr(GFile) file = path ? g_file_new_for_commandline_arg(path) : NULL;
    if (file && QP_FILE_READINGS(window)->runner)
        measure(window, file);
}

static void on_open(GtkWidget *widget, const char *action, GVariant *unused)
{
    qp_ask_path(widget, &qp_sound_question, NULL, on_chosen, widget);
}

static void on_copy(GtkWidget *widget, const char *action, GVariant *unused)
{
    QpFileReadings *self = QP_FILE_READINGS(widget);
    if (!self->run)
        return;
    g_autofree char *name = g_file_get_parse_name(qp_analysis_runner_file(self->runner));
    g_autofree char *text =
        qp_meter_run_text(self->run, name, qp_instrument_alignment_dbfs(self->instrument));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
    adw_toast_overlay_add_toast(self->toasts, adw_toast_new(_("The readings are copied as text")));
}

/* A window can outlive its closing, and the work must not. */
static void qp_file_readings_unrealize(GtkWidget *widget)
{
    QP_FILE_READINGS(widget)->run = NULL;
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
