/* The Bench page: a plan and a link to choose, a run to watch, and its results. */
#include "app/bench/page.h"

#include <glib/gi18n.h>

#include "app/actions.h"
#include "app/bench/panels.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "model/bench/text.h"

struct _QpBenchPage {
    GtkBox parent;
    QpBench *bench;
    gboolean was_running;
    GtkStack *views;
    GtkLabel *status, *trouble;
    GtkWidget *set_up, *progress, *run;
    GMenu *limits_menu;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpBenchPage, qp_bench_page, BENCH_PAGE, GtkBox, GTK_TYPE_BOX)

static void show_results(QpBenchPage *self)
{
    gtk_stack_set_visible_child_name(self->views, "results");
}

/* One button runs and cancels, so that the keyboard's focus stays on it. */
static void show_running(QpBenchPage *self, const QpBenchConfig *config)
{
    self->was_running = config != NULL;
    gtk_button_set_label(GTK_BUTTON(self->run), config ? _("_Cancel") : _("_Run"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->run),
                                   config ? "app.bench-cancel" : "app.bench-run");
    qp_set_style(self->run, "suggested-action", !config);
    gtk_widget_set_visible(self->progress, config != NULL);
    gtk_widget_set_sensitive(self->set_up, !config);
    if (config && qp_link_types[config->kind].measures)
        show_results(self);
    else if (!qp_bench_result_set(self->bench) || qp_bench_status(self->bench).is_earlier)
        gtk_stack_set_visible_child(self->views, self->set_up);
}

static void update(QpBenchPage *self)
{
    QpBenchStatus status = qp_bench_status(self->bench);
    g_autofree char *text = g_strstrip(qp_bench_status_text(&status));
    qp_show_text(self->status, text);
    qp_show_text(self->trouble, status.trouble);
    qp_show_tooltip(self->trouble, gtk_label_get_text(self->trouble));
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), status.progress.fraction);
    if (self->was_running != (status.config != NULL))
        show_running(self, status.config);
}

static void on_replaced(QpBenchPage *self)
{
    if (!self->was_running)
        show_results(self);
}

static void add_view(QpBenchPage *self, GtkWidget *view, const char *name, const char *title)
{
    gtk_stack_page_set_use_underline(gtk_stack_add_titled(self->views, view, name, title), TRUE);
}

GtkWidget *qp_bench_page_new(QpInstrument *instrument)
{
    QpBenchPage *self = g_object_new(qp_bench_page_get_type(), NULL);
    for (size_t i = 0; i < qp_n_shipped_plans; i++)
        qp_menu_append(self->limits_menu, _(qp_shipped_plans[i].title), "bench-limits",
                       qp_shipped_plans[i].id);
    qp_menu_append(self->limits_menu, _("A _Plan File…"), "bench-limits", "");
    self->bench = qp_bench_new(instrument);
    g_object_set_data_full(G_OBJECT(self), "bench", self->bench, g_object_unref);
    self->set_up = qp_box_new(GTK_ORIENTATION_HORIZONTAL, 8, NULL, qp_bench_plan_new(instrument),
                              qp_bench_link_new(instrument), NULL);
    add_view(self, self->set_up, "set-up", _("Set-_up"));
    add_view(self, qp_bench_results_new(self->bench), "results", _("Re_sults"));
    qp_connect(self->bench, "changed", update, self);
    qp_connect(self->bench, "replaced", on_replaced, self);
    show_running(self, NULL);
    update(self);
    return GTK_WIDGET(self);
}

QpBench *qp_bench_page_bench(GtkWidget *page)
{
    return QP_IS_BENCH_PAGE(page) ? QP_BENCH_PAGE(page)->bench : NULL;
}

static void qp_bench_page_class_init(QpBenchPageClass *class)
{
    QP_SET_TEMPLATE(class, QpBenchPage, "bench-page.ui", QP_CHILD(views), QP_CHILD(status),
                    QP_CHILD(trouble), QP_CHILD(progress), QP_CHILD(run), QP_CHILD(limits_menu));
}

struct _QpBenchBar {
    GtkBox parent;
    GtkLabel *detail, *time_left;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpBenchBar, qp_bench_bar, BENCH_BAR, GtkBox, GTK_TYPE_BOX)

static void update_bar(QpBench *bench, QpBenchBar *self)
{
    QpBenchStatus status = qp_bench_status(bench);
    gtk_widget_set_visible(GTK_WIDGET(self), status.is_sending);
    if (!status.is_sending)
        return;
    g_autofree char *detail = qp_bench_sending_text(status.config);
    g_autofree char *time_left = qp_bench_time_left_text(&status.progress);
    gtk_label_set_text(self->detail, detail);
    gtk_label_set_text(self->time_left, time_left);
}

GtkWidget *qp_bench_bar_new(QpBench *bench)
{
    QpBenchBar *self = g_object_new(qp_bench_bar_get_type(), NULL);
    g_signal_connect_object(bench, "changed", G_CALLBACK(update_bar), self, 0);
    update_bar(bench, self);
    return GTK_WIDGET(self);
}

static void qp_bench_bar_class_init(QpBenchBarClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "benchbar");
    QP_SET_TEMPLATE(class, QpBenchBar, "bench-bar.ui", QP_CHILD(detail), QP_CHILD(time_left));
}
