/* A sound file's readings, laid out for the window. */
#include "app/file/sheet.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "base/warning.h"
#include "draw/text.h"
#include "model/analyses/meter.h"
#include "report/meter_report.h"

enum {
    LONGEST_FIGURE = 14 /* characters */
};

static const char red_mark[] = "▲";

static GtkWidget *new_label(const char *text, const char *style, double xalign)
{
    g_autofree char *shown = qp_text_with_minus_signs(text);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", shown, "xalign", xalign, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

static GtkWidget *new_paragraph(const char *text, const char *style)
{
    GtkWidget *label = new_label(text, style, 0);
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

static GtkWidget *new_figures(const QpMeterRun *meter_run)
{
    g_autoptr(QpTable) table = qp_meter_run_programme_table(meter_run);
    GtkFlowBox *tiles =
        g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                     "max-children-per-line", 4, "column-spacing", 8, "row-spacing", 8, NULL);
    for (unsigned r = 0; r < table->rows->len; r++) {
        const GPtrArray *row = table->rows->pdata[r];
        const char *value = row->pdata[1];
        gboolean is_words =
            g_unichar_isalpha(g_utf8_get_char(value)) || strlen(value) > LONGEST_FIGURE;
        gtk_flow_box_append(
            tiles,
            new_pair(GTK_ORIENTATION_VERTICAL, "tile", new_label(row->pdata[0], "aside", 0),
                     is_words ? new_paragraph(value, "no-figure") : new_label(value, "figure", 0)));
    }
    return GTK_WIDGET(tiles);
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

static GtkWidget *new_cell(const QpMeterType *type, const QpReading *reading, double alignment_dbfs)
{
    gboolean is_red = qp_scale_is_over(
        type->scale, qp_scale_reading(type->scale, reading->max_dbfs, alignment_dbfs));
    g_autofree char *value = qp_format_reading(type, reading->max_dbfs, alignment_dbfs);
    g_autofree char *text = g_strjoin(" ", is_red ? red_mark : "", value, NULL);
    g_autofree char *detail = describe_detail(type, reading);
    GtkWidget *label = new_label(g_strchug(text), "reading", 1);
    if (is_red)
        gtk_widget_add_css_class(label, "error");
    return new_pair(GTK_ORIENTATION_VERTICAL, "cell", label, new_label(detail, "aside", 1));
}

static GtkWidget *new_maxima(const QpMeterRun *meter_run, double alignment_dbfs)
{
    GtkGrid *grid = GTK_GRID(gtk_grid_new());
    gtk_widget_add_css_class(GTK_WIDGET(grid), "maxima");
    gtk_grid_attach(grid, new_label(_("Channel"), "column", 0), 0, 0, 1, 1);
    for (unsigned c = 0; c < meter_run->source->n_channels; c++) {
        g_autofree char *name = qp_channel_name(meter_run->source, c);
        gtk_grid_attach(grid,
                        new_pair(GTK_ORIENTATION_VERTICAL, "cell", new_label(name, "reading", 0),
                                 new_label("", "aside", 0)),
                        0, (int)c + 1, 1, 1);
    }
    for (unsigned t = 0; t < meter_run->request.n_types; t++) {
        const QpMeterType *type = meter_run->request.types[t];
        GtkWidget *heading = new_label(_(type->name), "column", 1);
        gtk_widget_set_tooltip_text(heading, _(type->description));
        gtk_widget_set_hexpand(heading, TRUE);
        gtk_grid_attach(grid, heading, (int)t + 1, 0, 1, 1);
        for (unsigned c = 0; c < meter_run->source->n_channels; c++)
            gtk_grid_attach(grid,
                            new_cell(type, qp_meter_run_reading(meter_run, t, c), alignment_dbfs),
                            (int)t + 1, (int)c + 1, 1, 1);
    }
    return GTK_WIDGET(grid);
}

GtkWidget *qp_file_sheet_new(const QpMeterRun *meter_run, double alignment_dbfs)
{
    GtkBox *sheet = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 10));
    gtk_widget_add_css_class(GTK_WIDGET(sheet), "file-sheet");
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (meter_run->warnings >> bit & 1)
            gtk_box_append(sheet, new_pair(GTK_ORIENTATION_HORIZONTAL, "doubt",
                                           gtk_image_new_from_icon_name("dialog-warning-symbolic"),
                                           new_paragraph(qp_warning_text(1U << bit), "body")));
    g_autofree char *alignment = qp_alignment_sentence(alignment_dbfs);
    g_autofree char *note =
        g_strdup_printf(_("%s %s marks a reading in the red of its scale."), alignment, red_mark);
    gtk_box_append(sheet, new_label(_("Programme"), "heading", 0));
    gtk_box_append(sheet, new_figures(meter_run));
    gtk_box_append(sheet, new_label(_("Highest readings"), "heading", 0));
    gtk_box_append(sheet, new_maxima(meter_run, alignment_dbfs));
    gtk_box_append(sheet, new_paragraph(note, "aside"));
    return GTK_WIDGET(sheet);
}
