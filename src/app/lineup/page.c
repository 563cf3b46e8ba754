/* The Line-up page: the verdict on a circuit, and the scales to trim it by. */
#include "app/pages.h"

#include "app/header/source_bar.h"
#include "app/lineup/scales.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"

struct _QpLineupPage {
    GtkBox parent;
    QpInstrument *instrument;
    QpAnalysisRunner *runner;
    QpLineupResult result;
    GtkWidget *scales;

    GtkBox *tools;
    GtkAdjustment *tolerance;
    GtkWidget *verdict;
    GtkImage *mark;
    GtkLabel *headline;
    GtkLabel *signal;
    GtkLabel *sentences;
    GtkLabel *doubts;
    QpTableView *indications;
    GtkScrolledWindow *stage;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpLineupPage, qp_lineup_page, LINEUP_PAGE, GtkBox, GTK_TYPE_BOX)

static const struct {
    const char *style, *icon_name;
} standings[] = {
    [QP_STANDING_WAITING] = {"waiting", "quasipeak-lineup-symbolic"},
    [QP_STANDING_PROVISIONAL] = {"provisional", "quasipeak-unsure-symbolic"},
    [QP_STANDING_RIGHT] = {"right", "quasipeak-right-symbolic"},
    [QP_STANDING_WRONG] = {"wrong", "quasipeak-wrong-symbolic"},
};

static void show_verdict(QpLineupPage *self)
{
    g_auto(QpSummary) summary = qp_lineup_result_summary(&self->result);
    const char *style = standings[summary.standing].style;
    if (!gtk_widget_has_css_class(self->verdict, style)) {
        gtk_widget_set_css_classes(self->verdict,
                                   (const char *[]){"horizontal", "verdict", style, NULL});
        gtk_image_set_from_icon_name(self->mark, standings[summary.standing].icon_name);
    }
    qp_show_figures(self->headline, summary.headline);
    qp_show_figures(self->signal, summary.signal);
    qp_show_figures(self->sentences, summary.sentences);
    qp_show_figures(self->doubts, summary.doubts);
}

static void set_up_cell(GtkWidget *cell, unsigned row, unsigned column, gconstpointer unused)
{
    g_object_set(cell, "width-chars", column ? 6 : 11, "vexpand", TRUE, NULL);
}

static const char *style_of(const QpTable *table, unsigned row, unsigned column,
                            gconstpointer unused)
{
    return !row || !column ? "term" : row == 1 ? "aim" : "now";
}

static void show_figures(QpLineupPage *self)
{
    static const QpTableLook look = {set_up_cell, .style_of = style_of};
    g_autoptr(QpTable) table = qp_lineup_result_indications(&self->result);
    show_verdict(self);
    qp_table_view_show(self->indications, table, &look, NULL);
    qp_scales_show_figures(self->scales, &self->result);
}

static void on_changed(QpLineupPage *self)
{
    QpLineupResult *result = &self->result;
    QpChannelRange range = qp_analysis_runner_range(self->runner);
    const QpLineupState *state = qp_analysis_runner_result(self->runner);
    *result = (QpLineupResult){
        .tolerance_db = gtk_adjustment_get_value(self->tolerance),
        .first_channel = range.first,
        .is_demo = qp_instrument_is_demo(self->instrument),
        .status = *qp_analysis_runner_status(self->runner),
    };
    if (state)
        result->state = *state;
    else
        qp_lineup_state_init(&result->state, range.most);
    result->verdict = qp_lineup_judge_calibrated(
        &result->state.lineup, qp_analysis_runner_calibrations(self->runner), result->tolerance_db);
    qp_scales_move_pointers(self->scales, result);
}

GtkWidget *qp_lineup_page_new(QpInstrument *instrument)
{
    static const QpAnalysisPage kind = {{&qp_lineup_analysis, QP_MAX_CHANNELS, QP_NO_SIGNAL},
                                        G_CALLBACK(on_changed),
                                        .on_figures = G_CALLBACK(show_figures)};
    QpLineupPage *self = g_object_new(qp_lineup_page_get_type(), NULL);
    self->instrument = instrument;
    self->runner = qp_source_bar_add(GTK_BOX(self), &kind, instrument, NULL, self->tools);
    self->scales = qp_scales_new();
    gtk_scrolled_window_set_child(self->stage, self->scales);
    g_settings_bind(qp_instrument_settings(instrument), "lineup-tolerance", self->tolerance,
                    "value", G_SETTINGS_BIND_DEFAULT);
    qp_connect(self->tolerance, "value-changed", qp_analysis_runner_announce, self->runner);
    qp_analysis_runner_announce(self->runner);
    return GTK_WIDGET(self);
}

static void qp_lineup_page_class_init(QpLineupPageClass *class)
{
    QP_SET_TEMPLATE(class, QpLineupPage, "lineup-page.ui", QP_CHILD(tools), QP_CHILD(tolerance),
                    QP_CHILD(verdict), QP_CHILD(mark), QP_CHILD(headline), QP_CHILD(signal),
                    QP_CHILD(sentences), QP_CHILD(doubts), QP_CHILD(indications), QP_CHILD(stage));
}
