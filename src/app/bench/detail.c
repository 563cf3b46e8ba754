/* The panel that shows one result with its graph, or the conditions of a whole run. */
#include "app/bench/panels.h"

#include <glib/gi18n.h>

#include "app/widgets/export_button.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "draw/text.h"
#include "report/results/result_plot.h"
#include "report/results/result_text.h"
#include "report/results/set_text.h"
#include "testset/result_set.h"

struct _QpBenchDetail {
    GtkBox parent;
    GtkBox *head, *graph;
    GtkWidget *export, *words, *run, *curves[2];
    GtkLabel *title, *doubts, *how;
    QpTableView *figures, *conditions, *overlaid;
    char *remarks; /* on the result that shows, as base/c_locale_text.h holds words */
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpBenchDetail, qp_bench_detail, BENCH_DETAIL, GtkBox, GTK_TYPE_BOX)

/* A row with nothing in it takes no room. */
enum {
    HEADING_ROW,
    VALUE_ROW,
    OVERLAID_ROW,
    FLOOR_ROW,
    FIRST_DETAIL_ROW
};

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

static void put_values(QpTable *table, unsigned row, const char *name, const QpResult *result)
{
    for (unsigned c = 0; result && c < result->n_channels; c++) {
        qp_table_put(table, row, 0, g_strdup(name));
        qp_table_put(table, row, c + 1, qp_result_value_text(result, c, TRUE));
    }
}

/* Each key has a row, in the order in which the channels first give it. */
static void put_details(QpTable *table, GPtrArray *keys, const GArray *details, unsigned column)
{
    for (unsigned i = 0; details && i < details->len; i++) {
        const QpDetail *detail = &g_array_index(details, QpDetail, i);
        QpFigureKind kind = qp_figure_kind(detail->key);
        unsigned place = keys->len;
        if (!g_ptr_array_find(keys, detail->key, &place))
            g_ptr_array_add(keys, (gpointer)detail->key);
        qp_table_put(table, FIRST_DETAIL_ROW + place, 0, g_strdup(qp_text_translated(kind.name)));
        qp_table_put(table, FIRST_DETAIL_ROW + place, column,
                     qp_figure_text(kind, detail->value, TRUE));
    }
}

static const char *figure_style(const QpTable *table, unsigned row, unsigned column,
                                gconstpointer unused)
{
    return column == 0 ? "term" : row == HEADING_ROW ? "hint" : row == VALUE_ROW ? "figure" : NULL;
}

static void show_figures(QpBenchDetail *self, const QpResult *result, const QpResult *other)
{
    static const QpTableLook look = {.style_of = figure_style};
    const QpMethod *method = result->method;
    g_autoptr(QpTable) table = qp_table_new(TRUE, G_MAXUINT64 << 1);
    g_autoptr(GPtrArray) keys = g_ptr_array_new();
    put_values(table, VALUE_ROW, method->x ? _("Worst") : _("Value"), result);
    put_values(table, OVERLAID_ROW, _("Overlaid run"), other);
    for (unsigned c = 0; c < result->n_channels; c++) {
        qp_table_put(table, HEADING_ROW, c + 1, g_strdup_printf(_("Channel %u"), c + 1));
        put_details(table, keys, result->channels[c].details, c + 1);
        if (isnan(result->channels[c].floor))
            continue;
        qp_table_put(table, FLOOR_ROW, 0, g_strdup(_("Bare interface")));
        qp_table_put(table, FLOOR_ROW, c + 1,
                     qp_format_number(result->channels[c].floor, method->decimals, method->unit));
    }
    qp_table_view_show(self->figures, table, &look, NULL);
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
    self->remarks = QP_C_LOCALE_TEXT(qp_result_remarks(result));
    g_object_set_data_full(G_OBJECT(self), "remarks", self->remarks, g_free);
    g_autofree char *limits = qp_typeset(qp_result_limits_text(result, TRUE));
    QpTestSettings common = qp_result_set_common_settings(result_set);
    g_autoptr(GString) how = g_string_new(NULL);
    if (*limits)
        g_string_printf(how, _("Limits: %s."), limits);
    qp_list_take(how, " ", qp_result_method_text(result, &common));
    qp_list_take(how, "\n", show_graph(self, result, other));
    gtk_label_set_text(self->title, title);
    qp_show_figures(self->doubts, qp_text_translated(self->remarks));
    qp_show_text(self->how, how->str);
    gtk_widget_hide(self->run);
    show_figures(self, result, other);
}

static void set_up_condition(GtkWidget *cell, unsigned row, unsigned column, gconstpointer unused)
{
    if (column == 0)
        gtk_label_set_yalign(GTK_LABEL(cell), 0);
    else
        g_object_set(cell, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);
}

static const char *condition_style(const QpTable *table, unsigned row, unsigned column,
                                   gconstpointer unused)
{
    return column == 0 ? "term" : NULL;
}

static void show_conditions(QpTableView *view, const QpResultSet *results)
{
    static const QpTableLook look = {set_up_condition, condition_style, .is_verbatim = TRUE};
    g_autoptr(QpTable) table = results ? qp_result_set_conditions_table(results, NULL) : NULL;
    qp_table_view_show(view, table, &look, NULL);
}

void qp_bench_detail_show_run(GtkWidget *detail, const QpResultSet *result_set,
                              const QpResultSet *overlay)
{
    QpBenchDetail *self = QP_BENCH_DETAIL(detail);
    g_free(show_graph(self, NULL, NULL));
    gtk_label_set_text(self->title, _("Conditions of the run"));
    qp_show_text(self->doubts, NULL);
    qp_show_text(self->how, NULL);
    gtk_widget_hide(GTK_WIDGET(self->figures));
    gtk_widget_show(self->run);
    show_conditions(self->conditions, result_set);
    show_conditions(self->overlaid, overlay);
}

static char *list_warnings(gpointer detail)
{
    return g_strdup(qp_text_translated(QP_BENCH_DETAIL(detail)->remarks));
}

GtkWidget *qp_bench_detail_new(void)
{
    QpBenchDetail *self = g_object_new(qp_bench_detail_get_type(), NULL);
    const char *names[] = {_("Result"), _("Second curve")};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        self->curves[i] = qp_plot_view_new(names[i]);
        gtk_widget_set_hexpand(self->curves[i], TRUE);
        gtk_box_append(self->graph, self->curves[i]);
    }
    self->export = qp_export_button_new(GTK_WIDGET(self), list_warnings);
    gtk_box_append(self->head, self->export);
    return GTK_WIDGET(self);
}

static void qp_bench_detail_class_init(QpBenchDetailClass *class)
{
    QP_SET_TEMPLATE(class, QpBenchDetail, "bench-detail.ui", QP_CHILD(head), QP_CHILD(graph),
                    QP_CHILD(words), QP_CHILD(title), QP_CHILD(doubts), QP_CHILD(how),
                    QP_CHILD(figures), QP_CHILD(run), QP_CHILD(conditions), QP_CHILD(overlaid));
}
