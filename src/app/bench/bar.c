/* The bar that shows along the bottom of every page while the Bench sends. */
#include "app/bench/bar.h"

#include "model/bench/text.h"

#define QP_TYPE_BENCH_BAR (qp_bench_bar_get_type())
G_DECLARE_FINAL_TYPE(QpBenchBar, qp_bench_bar, QP, BENCH_BAR, GtkBox)

struct _QpBenchBar {
    GtkBox parent;
    GtkLabel *detail, *time_left;
};

G_DEFINE_FINAL_TYPE(QpBenchBar, qp_bench_bar, GTK_TYPE_BOX)

static void update(QpBench *bench, QpBenchBar *self)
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
    g_signal_connect_object(bench, "changed", G_CALLBACK(update), self, 0);
    update(bench, self);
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
