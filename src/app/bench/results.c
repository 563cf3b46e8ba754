/* The list of a run's results, beside the one that is chosen. */
#include "app/bench/panels.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/warning.h"
#include "draw/text.h"
#include "report/results/result_text.h"
#include "report/results/set_text.h"
#include "testset/result_set.h"

/* The first row stands for the whole run, and row i + 1 for result i. */
struct _QpBenchResults {
    AdwBin parent;
    QpBench *bench;
    GtkStack *stack;
    GtkBox *panes;
    GtkListBox *list;
    GtkAdjustment *scroll;
    GtkWidget *detail;
    GtkLabel *verdict, *tally, *nothing;
    GtkSizeGroup *verdicts; /* their words differ in length from language to language */
    unsigned n_shown;
    gboolean follows; /* the newest result is the chosen one, until the user picks another */
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpBenchResults, qp_bench_results, BENCH_RESULTS, AdwBin,
                                ADW_TYPE_BIN)

static const char *const icon_names[] = {
    [QP_MEASURED] = NULL,
    [QP_PASS] = "quasipeak-right-symbolic",
    [QP_FAIL] = "quasipeak-wrong-symbolic",
    [QP_INVALID] = "dialog-warning-symbolic",
    [QP_SKIPPED] = NULL,
};

static GtkWidget *make_verdict(QpStatus status, GtkSizeGroup *column)
{
    GtkWidget *box = qp_box_new(GTK_ORIENTATION_HORIZONTAL, 5, qp_status_word(status), NULL);
    gtk_widget_set_size_request(box, 78, -1);
    gtk_size_group_add_widget(column, box);
    if (icon_names[status])
        gtk_box_append(GTK_BOX(box), gtk_image_new_from_icon_name(icon_names[status]));
    gtk_box_append(GTK_BOX(box), qp_label_new(qp_status_text(status), NULL));
    return box;
}

static GtkWidget *make_row(const QpResult *result, GtkSizeGroup *verdicts)
{
    GtkWidget *name = qp_label_new(_(result->method->name), NULL);
    g_object_set(name, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1,
                 NULL);
    g_autofree char *value = qp_typeset(qp_result_worst_text(result));
    g_autofree char *warnings = qp_result_labels(result);
    GtkWidget *line =
        qp_box_new(GTK_ORIENTATION_HORIZONTAL, 8, NULL, make_verdict(result->status, verdicts),
                   name, qp_label_new(result->n_channels ? value : "", "figure"), NULL);
    GtkBox *lines = GTK_BOX(qp_box_new(GTK_ORIENTATION_VERTICAL, 0, NULL, line, NULL));
    if (*warnings)
        gtk_box_append(lines,
                       g_object_new(GTK_TYPE_LABEL, "label", warnings, "xalign", 1.0, "wrap", TRUE,
                                    "css-classes", (const char *[]){"warnings", NULL}, NULL));
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", lines, NULL);
    g_autofree char *spoken = g_strjoin(", ", _(result->method->name),
                                        qp_status_text(result->status), value, warnings, NULL);
    qp_set_accessible_name(row, spoken);
    return row;
}

static int chosen_place(QpBenchResults *self)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    return row ? gtk_list_box_row_get_index(row) : -1;
}

static void on_chosen(QpBenchResults *self)
{
    const QpResultSet *result_set = qp_bench_result_set(self->bench),
                      *overlay = qp_bench_overlay(self->bench);
    int place = chosen_place(self);
    self->follows = place == (int)self->n_shown && qp_bench_status(self->bench).config;
    if (place > 0)
        qp_bench_detail_show_result(self->detail, result_set, (unsigned)place - 1, overlay);
    else if (place == 0 && result_set)
        qp_bench_detail_show_run(self->detail, result_set, overlay);
}

static void choose(QpBenchResults *self, unsigned place)
{
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, (int)place));
}

static gboolean reveal_chosen(gpointer data)
{
    QpBenchResults *self = data;
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    graphene_rect_t bounds;
    if (row && gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->list), &bounds))
        gtk_adjustment_clamp_page(self->scroll, bounds.origin.y,
                                  bounds.origin.y + bounds.size.height);
    return G_SOURCE_REMOVE;
}

/* Rows have their places only after the layout that this call is part of. */
static void queue_reveal(QpBenchResults *self)
{
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, reveal_chosen, g_object_ref(self), g_object_unref);
}

static void add_rows(QpBenchResults *self)
{
    const QpResultSet *result_set = qp_bench_result_set(self->bench);
    for (; result_set && self->n_shown < result_set->results->len; self->n_shown++)
        gtk_list_box_append(
            self->list, make_row(qp_result_set_result(result_set, self->n_shown), self->verdicts));
}

static void on_found(QpBenchResults *self)
{
    add_rows(self);
    if (self->follows)
        choose(self, self->n_shown);
}

/* The first result that is wrong, or else the first with a graph, or else the first. */
static unsigned best_place(const QpResultSet *result_set)
{
    unsigned place = 0;
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        if (result->status == QP_FAIL || result->status == QP_INVALID)
            return i + 1;
        if (!place && result->method->x && result->n_channels)
            place = i + 1;
    }
    return MAX(place, 1);
}

static void on_replaced(QpBenchResults *self)
{
    const QpResultSet *result_set = qp_bench_result_set(self->bench);
    gboolean is_own_choice = !self->follows && chosen_place(self) >= 0;
    unsigned place = is_own_choice ? (unsigned)chosen_place(self) : best_place(result_set);
    gtk_list_box_select_row(self->list, NULL);
    for (; self->n_shown > 0; self->n_shown--)
        gtk_list_box_remove(
            self->list, GTK_WIDGET(gtk_list_box_get_row_at_index(self->list, (int)self->n_shown)));
    add_rows(self);
    choose(self, MIN(place, self->n_shown));
    self->follows = self->n_shown == 0;
    queue_reveal(self);
}

/* A verdict on a run that is still under way would be a guess. */
static void on_changed(QpBenchResults *self)
{
    QpBenchStatus status = qp_bench_status(self->bench);
    const QpResultSet *result_set = qp_bench_result_set(self->bench);
    gboolean is_empty = !result_set || (status.config && status.is_earlier &&
                                        qp_link_types[status.config->kind].measures);
    gtk_stack_set_visible_child_name(self->stack, is_empty ? "nothing" : "results");
    qp_show_text(self->nothing, status.config
                                    ? _("Results appear here as they are measured.")
                                    : _("Press Run, or open saved results from the File menu."));
    if (is_empty)
        return;
    gboolean is_open = status.config && !status.is_earlier;
    g_autofree char *count = qp_result_set_tally_text(result_set);
    g_autofree char *tally = g_strjoin(
        " ", count, status.is_earlier ? _("These are from before the latest run.") : NULL, NULL);
    qp_show_text(self->verdict, is_open ? _("Running") : qp_result_set_verdict_text(result_set));
    qp_show_text(self->tally, tally);
    gtk_widget_set_css_classes(
        GTK_WIDGET(self->verdict),
        (const char *[]){"title",
                         qp_status_word(is_open ? QP_MEASURED : qp_result_set_verdict(result_set)),
                         NULL});
}

GtkWidget *qp_bench_results_new(QpBench *bench)
{
    QpBenchResults *self = g_object_new(qp_bench_results_get_type(), NULL);
    self->verdicts = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    g_object_set_data_full(G_OBJECT(self), "verdicts", self->verdicts, g_object_unref);
    self->detail = qp_bench_detail_new();
    gtk_box_append(self->panes, self->detail);
    self->bench = bench;
    qp_connect(bench, "found", on_found, self);
    qp_connect(bench, "replaced", on_replaced, self);
    qp_connect(bench, "changed", on_changed, self);
    qp_connect(self->list, "row-selected", on_chosen, self);
    qp_connect(self->scroll, "changed", queue_reveal, self);
    on_changed(self);
    return GTK_WIDGET(self);
}

static void qp_bench_results_class_init(QpBenchResultsClass *class)
{
    QP_SET_TEMPLATE(class, QpBenchResults, "bench-results.ui", QP_CHILD(stack), QP_CHILD(panes),
                    QP_CHILD(list), QP_CHILD(scroll), QP_CHILD(verdict), QP_CHILD(tally),
                    QP_CHILD(nothing));
}
