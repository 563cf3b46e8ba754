/* The noise meter: a needle, its history, and the figures of ITU-T J.16. */
#include "app/noise/view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/header/source_bar.h"
#include "app/noise/dial.h"
#include "app/noise/history.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/table_view.h"
#include "app/widgets/widgets.h"
#include "model/analyses/noise.h"

#define QP_TYPE_NOISE_VIEW (qp_noise_view_get_type())
G_DECLARE_FINAL_TYPE(QpNoiseView, qp_noise_view, QP, NOISE_VIEW, GtkBox)

struct _QpNoiseView {
    GtkBox parent;
    QpAnalysisRunner *runner;
    QpNoiseDial dial;
    GtkWidget *plot;

    GtkBox *tools;
    GtkToggleButton *unweighted;
    GtkWidget *reset;
    GtkLabel *notice;
    GtkLabel *range;
    AdwBin *needles;
    AdwBin *history;
    QpTableView *figures;
};

G_DEFINE_FINAL_TYPE(QpNoiseView, qp_noise_view, GTK_TYPE_BOX)

static QpNoiseBand chosen_band(const QpNoiseView *self)
{
    return gtk_toggle_button_get_active(self->unweighted) ? QP_NOISE_FLAT : QP_NOISE_WEIGHTED;
}

static char *list_warnings(gpointer view)
{
    return qp_noise_doubts(QP_NOISE_VIEW(view)->runner);
}

static void show_notice(QpNoiseView *self)
{
    g_autofree char *doubts = qp_noise_doubts(self->runner);
    qp_show_figures(self->notice, *doubts ? doubts : qp_noise_state_text(self->runner));
    qp_set_style(self->notice, "doubtful", *doubts != '\0');
}

/* Under the headings, each band has as many rows. */
static const char *style_of(const QpTable *table, unsigned row, unsigned column, gconstpointer view)
{
    if (row > 0 && (row - 1) * QP_N_NOISE_BANDS / (table->rows->len - 1) == chosen_band(view))
        return "chosen";
    return row && column ? "figure" : "term";
}

static void show_figures(QpNoiseView *self)
{
    static const QpTableLook look = {.style_of = style_of};
    QpNoiseReport report = qp_noise_report_of(self->runner);
    g_autoptr(QpTable) table = qp_noise_table(&report, G_MAXUINT, QP_NOISE_WHOLE);
    gtk_widget_set_visible(self->reset, qp_analysis_runner_file(self->runner) == NULL);
    show_notice(self);
    qp_table_view_show(self->figures, table, &look, self);
    qp_noise_dial_caption(&self->dial, &report);
    qp_noise_history_show(self->plot, &report, chosen_band(self));
}

static void move_needles(QpNoiseView *self)
{
    QpNoiseReport report = qp_noise_report_of(self->runner);
    qp_noise_dial_move(&self->dial, &report, chosen_band(self));
}

GtkWidget *qp_noise_view_new(QpInstrument *instrument)
{
    static const QpAnalysisPage kind = {
        {&qp_noise_analysis, QP_NOISE_HISTORY_CHANNELS, QP_NO_NOISE},
        G_CALLBACK(move_needles),
        G_CALLBACK(show_figures),
        .list_warnings = list_warnings};
    QpNoiseView *self = g_object_new(QP_TYPE_NOISE_VIEW, NULL);
    self->runner = qp_source_bar_add(GTK_BOX(self), &kind, instrument, NULL, self->tools);
    g_signal_connect_object(self->unweighted, "toggled", G_CALLBACK(qp_analysis_runner_announce),
                            self->runner, G_CONNECT_SWAPPED);
    qp_analysis_runner_announce(self->runner);
    return GTK_WIDGET(self);
}

static void qp_noise_view_class_init(QpNoiseViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    g_type_ensure(QP_TYPE_TABLE_VIEW);
    gtk_widget_class_set_template_from_resource(widget, QP_RESOURCES "noise-view.ui");
    gtk_widget_class_bind_template_child(widget, QpNoiseView, tools);
    gtk_widget_class_bind_template_child(widget, QpNoiseView, unweighted);
    gtk_widget_class_bind_template_child(widget, QpNoiseView, reset);
    gtk_widget_class_bind_template_child(widget, QpNoiseView, notice);
    gtk_widget_class_bind_template_child(widget, QpNoiseView, range);
    gtk_widget_class_bind_template_child(widget, QpNoiseView, needles);
    gtk_widget_class_bind_template_child(widget, QpNoiseView, history);
    gtk_widget_class_bind_template_child(widget, QpNoiseView, figures);
}

static void qp_noise_view_init(QpNoiseView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->dial = (QpNoiseDial){.holder = self->needles, .range = self->range, .top_db = NAN};
    self->plot = qp_plot_view_new(_("Noise against time"));
    adw_bin_set_child(self->history, self->plot);
}
