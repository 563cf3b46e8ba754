/* The analyser's figures, under the band, weighting and notch that they were made with. */
#include "app/analyser/readouts.h"

#include <glib/gi18n.h>

#include "app/analyser/text.h"
#include "app/widgets/widgets.h"
#include "report/tone_report.h"

#define QP_TYPE_READOUTS (qp_readouts_get_type())
G_DECLARE_FINAL_TYPE(QpReadouts, qp_readouts, QP, READOUTS, GtkBox)

struct _QpReadouts {
    GtkBox parent;
    GPtrArray *cells; /* the grid's labels, row by row */

    GtkLabel *conditions;
    GtkAdjustment *edge;
    GtkDropDown *weighting;
    GtkDropDown *notch;
    GtkLabel *message;
    GtkLabel *doubts;
    GtkGrid *grid;
    GtkWidget *footnote;
};

G_DEFINE_FINAL_TYPE(QpReadouts, qp_readouts, GTK_TYPE_BOX)

enum {
    UNIT_COLUMN = 1 + QP_ANALYSER_CHANNELS,
    N_COLUMNS
};

static const double notch_qs[] = {0, 1, 2, 3, 4, 5, QP_NARROW_NOTCH_Q};
static const char *const chief_keys[] = {"frequency_hz", "level_dbfs", "thdn_db", "imd_db", NULL};

QpToneSettings qp_readouts_settings(GSettings *settings)
{
    return (QpToneSettings){1000 * g_settings_get_double(settings, "analyser-band-edge"),
                            notch_qs[g_settings_get_uint(settings, "analyser-notch")],
                            g_settings_get_uint(settings, "analyser-weighting")};
}

static const char *style_of(const QpTable *table, guint place)
{
    static const char *const heads[N_COLUMNS] = {"term", "first", "second", "unit"};
    guint column = place % N_COLUMNS;
    if (place < N_COLUMNS || column == 0 || column == UNIT_COLUMN)
        return heads[column];
    if (g_strv_contains(chief_keys, qp_table_key(table, place / N_COLUMNS)))
        return "chief";
    return *qp_table_cell(table, place / N_COLUMNS, column) == '<' ? "noise" : "figure";
}

static void add_cell(QpReadouts *self)
{
    int column = (int)self->cells->len % N_COLUMNS, row = (int)self->cells->len / N_COLUMNS;
    gboolean is_number = column > 0 && column < UNIT_COLUMN;
    GtkWidget *cell =
        g_object_new(GTK_TYPE_LABEL, "xalign", is_number ? 1.0 : 0.0, "hexpand", column == 0,
                     "width-request", is_number ? 94 : -1, "valign", GTK_ALIGN_BASELINE, NULL);
    if (column == 0)
        gtk_label_set_ellipsize(GTK_LABEL(cell), PANGO_ELLIPSIZE_END);
    gtk_grid_attach(self->grid, cell, column, row, 1, 1);
    g_ptr_array_add(self->cells, cell);
}

/* Where the unit begins in a figure such as "< -90.0 dB"; or its end, if it has none. */
static const char *unit_in(const char *figure)
{
    const char *space = strchr(figure + strspn(figure, "< "), ' ');
    return space ? space : figure + strlen(figure);
}

/* A row's unit stands once, after its numbers. */
static char *text_of(const GPtrArray *row, guint column)
{
    for (guint i = 1; column == UNIT_COLUMN && i < row->len; i++)
        if (*unit_in(row->pdata[i]))
            return g_strdup(unit_in(row->pdata[i]) + 1);
    const char *text = column < row->len ? row->pdata[column] : "";
    return column ? g_strndup(text, (size_t)(unit_in(text) - text)) : g_strdup(text);
}

static void show_table(QpReadouts *self, const QpTable *table)
{
    gboolean has_noise = FALSE;
    while (self->cells->len < table->rows->len * N_COLUMNS)
        add_cell(self);
    for (guint i = 0; i < self->cells->len; i++) {
        GtkWidget *cell = self->cells->pdata[i];
        GPtrArray *row =
            i / N_COLUMNS < table->rows->len ? table->rows->pdata[i / N_COLUMNS] : NULL;
        g_autofree char *text = row ? text_of(row, i % N_COLUMNS) : g_strdup("");
        qp_show_figures(GTK_LABEL(cell), text);
        if (*text && !gtk_widget_has_css_class(cell, style_of(table, i)))
            gtk_widget_set_css_classes(cell, (const char *[]){style_of(table, i), NULL});
        has_noise |= *text == '<';
    }
    gtk_widget_set_visible(self->footnote, has_noise);
}

void qp_readouts_show(GtkWidget *readouts, const QpAnalyserResult *result,
                      const QpToneSettings *settings)
{
    QpReadouts *self = QP_READOUTS(readouts);
    double rate_hz = result->findings ? result->findings->rate_hz : QP_MAX_RATE_HZ;
    g_autofree char *conditions = qp_tone_conditions(settings, rate_hz);
    g_autofree char *message = qp_analyser_message(result), *doubts = qp_analyser_doubts(result);
    g_autoptr(QpTable) table = qp_analyser_figures(result);
    qp_show_figures(self->conditions, conditions);
    qp_show_figures(self->message, message);
    qp_show_figures(self->doubts, doubts);
    show_table(self, table);
}

static void list_choices(QpReadouts *self)
{
    g_autoptr(GtkStringList) weightings = gtk_string_list_new(NULL);
    for (QpWeighting w = 0; w <= QP_WEIGHTING_468; w++)
        gtk_string_list_append(weightings, qp_weighting_name(w));
    gtk_drop_down_set_model(self->weighting, G_LIST_MODEL(weightings));
    g_autoptr(GtkStringList) notches =
        gtk_string_list_new((const char *[]){_("window-width"), NULL});
    for (size_t i = 1; i < G_N_ELEMENTS(notch_qs); i++)
        gtk_string_list_take(notches,
                             g_strdup_printf(notch_qs[i] < QP_NARROW_NOTCH_Q ? _("standard, Q %g")
                                                                             : _("narrow, Q %g"),
                                             notch_qs[i]));
    gtk_drop_down_set_model(self->notch, G_LIST_MODEL(notches));
}

GtkWidget *qp_readouts_new(GSettings *settings)
{
    QpReadouts *self = g_object_new(QP_TYPE_READOUTS, NULL);
    list_choices(self);
    g_settings_bind(settings, "analyser-band-edge", self->edge, "value", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "analyser-weighting", self->weighting, "selected",
                    G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "analyser-notch", self->notch, "selected", G_SETTINGS_BIND_DEFAULT);
    return GTK_WIDGET(self);
}

static void qp_readouts_finalize(GObject *object)
{
    g_ptr_array_unref(QP_READOUTS(object)->cells);
    G_OBJECT_CLASS(qp_readouts_parent_class)->finalize(object);
}

static void qp_readouts_class_init(QpReadoutsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qp_readouts_finalize;
    gtk_widget_class_set_template_from_resource(widget, QP_RESOURCES "analyser-readouts.ui");
    gtk_widget_class_bind_template_child(widget, QpReadouts, conditions);
    gtk_widget_class_bind_template_child(widget, QpReadouts, edge);
    gtk_widget_class_bind_template_child(widget, QpReadouts, weighting);
    gtk_widget_class_bind_template_child(widget, QpReadouts, notch);
    gtk_widget_class_bind_template_child(widget, QpReadouts, message);
    gtk_widget_class_bind_template_child(widget, QpReadouts, doubts);
    gtk_widget_class_bind_template_child(widget, QpReadouts, grid);
    gtk_widget_class_bind_template_child(widget, QpReadouts, footnote);
}

static void qp_readouts_init(QpReadouts *self)
{
    self->cells = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
