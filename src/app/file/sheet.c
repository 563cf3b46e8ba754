/* A sound file's readings, laid out for the window. */
#include "app/file/sheet.h"

#include <glib/gi18n.h>

#include "app/widgets/table_view.h"
#include "app/widgets/widgets.h"
#include "base/number_format.h"
#include "base/warning.h"
#include "model/analyses/meter.h"
#include "report/meter_report.h"

enum {
    LONGEST_FIGURE = 14 /* characters */
};

static const char red_mark[] = "▲";

static GtkWidget *new_paragraph(const char *text, const char *style)
{
    GtkWidget *label = qp_figures_label_new(text, style);
    gtk_label_set_wrap(GTK_LABEL(label), TRUE);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_widget_set_hexpand(label, TRUE);
    return label;
}

static GtkWidget *new_pair(GtkOrientation orientation, const char *style, GtkWidget *first,
                           GtkWidget *second)
{
    GtkWidget *box = gtk_box_new(orientation, 0);
    gtk_widget_add_css_class(box, style);
    gtk_box_append(GTK_BOX(box), first);
    gtk_box_append(GTK_BOX(box), second);
    return box;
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
        gtk_flow_box_append(tiles, new_pair(GTK_ORIENTATION_VERTICAL, "tile",
                                            qp_figures_label_new(name, "aside"),
                                            is_words ? new_paragraph(value, "no-figure")
                                                     : qp_figures_label_new(value, "figure")));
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

GtkWidget *qp_file_sheet_new(const QpMeterRun *run, double alignment_dbfs)
{
    GtkBox *sheet = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 10));
    gtk_widget_add_css_class(GTK_WIDGET(sheet), "file-sheet");
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (run->warnings >> bit & 1)
            gtk_box_append(sheet, new_pair(GTK_ORIENTATION_HORIZONTAL, "doubt",
                                           gtk_image_new_from_icon_name("dialog-warning-symbolic"),
                                           new_paragraph(qp_warning_text(1U << bit), "body")));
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
