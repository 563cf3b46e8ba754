/* The Bench page: a plan and a link to choose, a run to watch, and its results. */
#include "app/bench/page.h"

#include <glib/gi18n.h>

#include "app/bench/panels.h"
#include "app/widgets/widgets.h"
#include "model/bench/text.h"

#define QP_TYPE_BENCH_PAGE (qp_bench_page_get_type())
G_DECLARE_FINAL_TYPE(QpBenchPage, qp_bench_page, QP, BENCH_PAGE, GtkBox)

struct _QpBenchPage {
    GtkBox parent;
    QpBench *bench;
    gboolean was_running;
    GtkStack *views;
    GtkLabel *status, *trouble;
    GtkWidget *set_up, *progress, *run;
    GMenu *limits_menu;
};

G_DEFINE_FINAL_TYPE(QpBenchPage, qp_bench_page, GTK_TYPE_BOX)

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

static void add_views(QpBenchPage *self, QpInstrument *instrument)
{
    self->set_up = g_object_new(GTK_TYPE_BOX, "spacing", 8, NULL);
    gtk_box_append(GTK_BOX(self->set_up), qp_bench_plan_new(instrument));
    gtk_box_append(GTK_BOX(self->set_up), qp_bench_link_new(instrument));
    GtkStackPage *pages[] = {
        gtk_stack_add_titled(self->views, self->set_up, "set-up", _("Set-_up")),
        gtk_stack_add_titled(self->views, qp_bench_results_new(self->bench), "results",
                             _("Re_sults")),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        gtk_stack_page_set_use_underline(pages[i], TRUE);
}

GtkWidget *qp_bench_page_new(QpInstrument *instrument)
{
    QpBenchPage *self = g_object_new(QP_TYPE_BENCH_PAGE, NULL);
    self->bench = qp_bench_new(instrument);
    g_object_set_data_full(G_OBJECT(self), "bench", self->bench, g_object_unref);
    add_views(self, instrument);
    g_signal_connect_object(self->bench, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->bench, "replaced", G_CALLBACK(on_replaced), self,
                            G_CONNECT_SWAPPED);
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
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, QP_RESOURCES "bench-page.ui");
    gtk_widget_class_bind_template_child(widget, QpBenchPage, views);
    gtk_widget_class_bind_template_child(widget, QpBenchPage, status);
    gtk_widget_class_bind_template_child(widget, QpBenchPage, trouble);
    gtk_widget_class_bind_template_child(widget, QpBenchPage, progress);
    gtk_widget_class_bind_template_child(widget, QpBenchPage, run);
    gtk_widget_class_bind_template_child(widget, QpBenchPage, limits_menu);
}

static void qp_bench_page_init(QpBenchPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < qp_n_shipped_plans; i++) {
        g_autofree char *action = g_strconcat("app.bench-limits::", qp_shipped_plans[i].id, NULL);
        g_menu_append(self->limits_menu, _(qp_shipped_plans[i].title), action);
    }
    g_menu_append(self->limits_menu, _("A _Plan File…"), "app.bench-limits('')");
}

#define QP_TYPE_BENCH_BAR (qp_bench_bar_get_type())
G_DECLARE_FINAL_TYPE(QpBenchBar, qp_bench_bar, QP, BENCH_BAR, GtkBox)

struct _QpBenchBar {
    GtkBox parent;
    GtkLabel *detail, *time_left;
};

G_DEFINE_FINAL_TYPE(QpBenchBar, qp_bench_bar, GTK_TYPE_BOX)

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
    QpBenchBar *self = g_object_new(QP_TYPE_BENCH_BAR, NULL);
    g_signal_connect_object(bench, "changed", G_CALLBACK(update_bar), self, 0);
    update_bar(bench, self);
    return GTK_WIDGET(self);
}

static void qp_bench_bar_class_init(QpBenchBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_css_name(widget, "benchbar");
    gtk_widget_class_set_template_from_resource(widget, QP_RESOURCES "bench-bar.ui");
    gtk_widget_class_bind_template_child(widget, QpBenchBar, detail);
    gtk_widget_class_bind_template_child(widget, QpBenchBar, time_left);
}

static void qp_bench_bar_init(QpBenchBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
