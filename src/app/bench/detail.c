/* The panel that shows one result with its graph, or the conditions of a whole run. */
#include "app/bench/detail.h"

#include <glib/gi18n.h>

#include "app/widgets/export_button.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/widgets.h"
#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "model/bench/text.h"
#include "report/results/result_plot.h"
#include "report/results/result_text.h"
#include "report/results/set_text.h"
#include "testset/result_set.h"

#define QP_TYPE_BENCH_DETAIL (qp_bench_detail_get_type())
G_DECLARE_FINAL_TYPE(QpBenchDetail, qp_bench_detail, QP, BENCH_DETAIL, GtkBox)

struct _QpBenchDetail {
    GtkBox parent;
    GtkBox *head, *graph;
    GtkWidget *export, *words, *curves[2];
    GtkLabel *title, *doubts, *how;
    GtkGrid *figures;
    char *remarks; /* on the result that shows, as base/c_locale_text.h holds words */
};

G_DEFINE_FINAL_TYPE(QpBenchDetail, qp_bench_detail, GTK_TYPE_BOX)

/* The second result of a method goes with the other run's second, and so on. */
static const QpResult *counterpart(const QpResultSet *result_set, unsigned index,
                                   const QpResultSet *other)
{
    const QpMethod *method = qp_result_set_result(result_set, index)->method;
    unsigned n_before = 0;
    for (unsigned i = 0; i < index; i++)
        n_before += qp_result_set_result(result_set, i)->method == method;
    for (unsigned i = 0; other && i < other->results->len; i++)
        if (qp_result_set_result(other, i)->method == method && n_before-- == 0)
            return qp_result_set_result(other, i);
    return NULL;
}

/* Takes the text over. */
static void put(QpBenchDetail *self, int column, int row, char *text, const char *style)
{
    g_autofree char *shown = qp_bench_figure(text);
    GtkWidget *label = qp_label_new(shown, style);
    gtk_label_set_xalign(GTK_LABEL(label), column ? 1 : 0);
    gtk_grid_attach(self->figures, label, column, row, 1, 1);
}

static void put_values(QpBenchDetail *self, int row, const char *name, const QpResult *result,
                       const char *style)
{
    put(self, 0, row, g_strdup(name), "term");
    for (unsigned c = 0; c < result->n_channels; c++)
        put(self, (int)c + 1, row, qp_result_value_text(result, c, TRUE), style);
}

/* Each key has a row, in the order in which the channels first give it. */
static void put_details(QpBenchDetail *self, int first_row, const QpResult *result)
{
    g_autoptr(GPtrArray) keys = g_ptr_array_new();
    for (unsigned c = 0; c < result->n_channels; c++) {
        const GArray *details = result->channels[c].details;
        for (unsigned i = 0; details && i < details->len; i++) {
            const QpDetail *detail = &g_array_index(details, QpDetail, i);
            QpFigureKind kind = qp_figure_kind(detail->key);
            unsigned place = keys->len;
            if (!g_ptr_array_find(keys, detail->key, &place)) {
                g_ptr_array_add(keys, (gpointer)detail->key);
                put(self, 0, first_row + (int)place, g_strdup(qp_text_translated(kind.name)),
                    "term");
            }
            put(self, (int)c + 1, first_row + (int)place,
                qp_format_number(detail->value, kind.decimals, kind.unit), NULL);
        }
    }
}

static void put_floors(QpBenchDetail *self, int row, const QpResult *result)
{
    for (unsigned c = 0; c < result->n_channels; c++) {
        if (isnan(result->channels[c].floor))
            continue;
        if (!gtk_grid_get_child_at(self->figures, 0, row))
            put(self, 0, row, g_strdup(_("Bare interface")), "term");
        put(self, (int)c + 1, row,
            qp_format_number(result->channels[c].floor, result->method->decimals,
                             result->method->unit),
            NULL);
    }
}

static void show_figures(QpBenchDetail *self, const QpResult *result, const QpResult *other)
{
    for (unsigned c = 0; c < result->n_channels; c++)
        put(self, (int)c + 1, 0, g_strdup_printf(_("Channel %u"), c + 1), "hint");
    if (result->n_channels)
        put_values(self, 1, result->method->x ? _("Worst") : _("Value"), result, "figure");
    if (other && other->n_channels)
        put_values(self, 2, _("Overlaid run"), other, NULL);
    put_floors(self, 3, result);
    put_details(self, 4, result);
}

/* Returns the caption, which explains the marks. */
static char *show_curve(QpBenchDetail *self, const QpResult *result, QpResultView view)
{
    g_autoptr(QpPlot) plot = result ? qp_result_plot(result, view) : NULL;
    GtkWidget *curve = self->curves[view.is_second_curve];
    gtk_widget_set_visible(curve, plot != NULL);
    if (plot)
        qp_plot_view_set(curve, plot);
    return g_strdup(plot && plot->caption ? plot->caption : "");
}

static char *show_graph(QpBenchDetail *self, const QpResult *result, const QpResult *other)
{
    QpResultView view = {.overlay = other, .overlay_name = N_("Overlaid")};
    char *caption = show_curve(self, result, view);
    view.is_second_curve = TRUE;
    g_free(show_curve(self, result && result->other_key ? result : NULL, view));
    gboolean is_drawn = gtk_widget_get_visible(self->curves[0]);
    gtk_widget_set_visible(GTK_WIDGET(self->graph), is_drawn);
    gtk_widget_set_visible(self->export, is_drawn);
    gtk_widget_set_vexpand(self->words, !is_drawn);
    qp_set_style(self->words, "alone", !is_drawn);
    return caption;
}

void qp_bench_detail_show_result(GtkWidget *detail, const QpResultSet *result_set, unsigned index,
                                 const QpResultSet *overlay)
{
    QpBenchDetail *self = QP_BENCH_DETAIL(detail);
    const QpResult *result = qp_result_set_result(result_set, index);
    const QpResult *other = counterpart(result_set, index, overlay);
    g_autofree char *title =
        g_strconcat(result->method->clause, "\u2002", _(result->method->name), NULL);
    g_free(self->remarks);
    self->remarks = QP_C_LOCALE_TEXT(qp_result_remarks(result));
    g_autofree char *limits = qp_bench_figure(qp_result_limits_text(result, TRUE));
    QpTestSettings common = qp_result_set_common_settings(result_set);
    g_autoptr(GString) how = g_string_new(NULL);
    if (*limits)
        g_string_printf(how, _("Limits: %s."), limits);
    qp_list_take(how, " ", qp_result_method_text(result, &common));
    qp_list_take(how, "\n", show_graph(self, result, other));
    gtk_label_set_text(self->title, title);
    qp_show_figures(self->doubts, qp_text_translated(self->remarks));
    qp_show_text(self->how, how->str);
    qp_empty_grid(self->figures);
    show_figures(self, result, other);
}

/* Returns the next free row. */
static int put_conditions(QpBenchDetail *self, int row, const QpResultSet *result_set)
{
    g_autoptr(QpTable) table = qp_result_set_conditions_table(result_set, NULL);
    for (unsigned i = 0; i < table->rows->len; i++, row++) {
        const GPtrArray *cells = table->rows->pdata[i];
        GtkWidget *name = qp_label_new(cells->pdata[0], "term");
        GtkWidget *value = qp_label_new(cells->pdata[1], NULL);
        gtk_label_set_yalign(GTK_LABEL(name), 0);
        g_object_set(value, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);
        gtk_grid_attach(self->figures, name, 0, row, 1, 1);
        gtk_grid_attach(self->figures, value, 1, row, 1, 1);
    }
    return row;
}

void qp_bench_detail_show_run(GtkWidget *detail, const QpResultSet *result_set,
                              const QpResultSet *overlay)
{
    QpBenchDetail *self = QP_BENCH_DETAIL(detail);
    g_free(show_graph(self, NULL, NULL));
    gtk_label_set_text(self->title, _("Conditions of the run"));
    qp_show_text(self->doubts, NULL);
    qp_show_text(self->how, NULL);
    qp_empty_grid(self->figures);
    int row = put_conditions(self, 0, result_set);
    if (!overlay)
        return;
    GtkWidget *heading = qp_label_new(_("The overlaid run"), "title");
    gtk_widget_set_margin_top(heading, 10);
    gtk_grid_attach(self->figures, heading, 0, row, 2, 1);
    put_conditions(self, row + 1, overlay);
}

GtkWidget *qp_bench_detail_new(void)
{
    return g_object_new(QP_TYPE_BENCH_DETAIL, NULL);
}

static char *list_warnings(gpointer detail)
{
    return g_strdup(qp_text_translated(QP_BENCH_DETAIL(detail)->remarks));
}

static void qp_bench_detail_finalize(GObject *object)
{
    g_free(QP_BENCH_DETAIL(object)->remarks);
    G_OBJECT_CLASS(qp_bench_detail_parent_class)->finalize(object);
}

static void qp_bench_detail_class_init(QpBenchDetailClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qp_bench_detail_finalize;
    gtk_widget_class_set_template_from_resource(widget, QP_RESOURCES "bench-detail.ui");
    gtk_widget_class_bind_template_child(widget, QpBenchDetail, head);
    gtk_widget_class_bind_template_child(widget, QpBenchDetail, graph);
    gtk_widget_class_bind_template_child(widget, QpBenchDetail, words);
    gtk_widget_class_bind_template_child(widget, QpBenchDetail, title);
    gtk_widget_class_bind_template_child(widget, QpBenchDetail, doubts);
    gtk_widget_class_bind_template_child(widget, QpBenchDetail, how);
    gtk_widget_class_bind_template_child(widget, QpBenchDetail, figures);
}

static void qp_bench_detail_init(QpBenchDetail *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    const char *names[] = {_("Result"), _("Second curve")};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        self->curves[i] = qp_plot_view_new(names[i]);
        gtk_widget_set_hexpand(self->curves[i], TRUE);
        gtk_box_append(self->graph, self->curves[i]);
    }
    self->export = qp_export_button_new(GTK_WIDGET(self), list_warnings);
    gtk_box_append(self->head, self->export);
}
