/* The noise meter: a needle, its history, and the figures of ITU-T J.16. */
#include "app/pages.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/noise/autorange.h"
#include "app/header/source_bar.h"
#include "app/noise/dial.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/c_locale_text.h"
#include "model/analyses/noise.h"

static const double shortest_span_s = 15, longest_in_seconds_s = 240;
static const double lowest_foot_db = -150, resting_db = -50;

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

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpNoiseView, qp_noise_view, NOISE_VIEW, GtkBox, GTK_TYPE_BOX)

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

/* Live, the axis doubles whenever it is full. */
static QpAxis time_axis(const QpNoise *noise, double *unit_s)
{
    double length_s = (double)noise->history.n_points * noise->history.step_s;
    double span_s = shortest_span_s;
    while (span_s < length_s)
        span_s *= 2;
    if (noise->is_final && length_s > 0)
        span_s = length_s;
    *unit_s = span_s > longest_in_seconds_s ? 60 : 1;
    return (QpAxis){
        .max = span_s / *unit_s, .unit = *unit_s > 1 ? N_("min") : N_("s"), .decimals = 2};
}

/* Whole steps that hold all of each trace but its first rise. */
static QpAxis level_axis(const QpTrace *traces, size_t n_traces, double step_s, QpNoiseBand band)
{
    double low_db = NAN, high_db = NAN, step_db = QP_RANGE_STEP_DB;
    for (const QpTrace *trace = traces; trace < traces + n_traces; trace++)
        for (size_t i = 0; i < trace->n_points; i++) {
            if (trace->y[i] < lowest_foot_db)
                continue;
            high_db = fmax(high_db, trace->y[i]);
            if ((double)i * step_s >= QP_NOISE_RISE_S)
                low_db = fmin(low_db, trace->y[i]);
        }
    double top_db = step_db * ceil((isnan(high_db) ? resting_db : high_db) / step_db + 0.2);
    double foot_db = fmin(step_db * floor(low_db / step_db - 0.2), top_db - 2 * step_db);
    return (QpAxis){.min = foot_db, .max = top_db, .unit = qp_noise_band_unit(band), .decimals = 1};
}

static void show_history(GtkWidget *view, const QpNoiseReport *report, QpNoiseBand band)
{
    const QpNoiseHistory *history = &report->noise->history;
    unsigned n_traces = MIN(report->noise->n_channels, QP_NOISE_HISTORY_CHANNELS);
    double readings[QP_NOISE_HISTORY_CHANNELS][QP_NOISE_HISTORY_POINTS], unit_s;
    char names[QP_NOISE_HISTORY_CHANNELS][64];
    QpTrace traces[QP_NOISE_HISTORY_CHANNELS];
    QpAxis time = time_axis(report->noise, &unit_s);
    double step = history->step_s / unit_s;
    for (unsigned c = 0; c < n_traces; c++) {
        for (size_t i = 0; i < history->n_points; i++)
            readings[c][i] = qp_noise_report_reading(report, c, history->levels_dbfs[c][band][i]);
        g_autofree char *name = QP_C_LOCALE_PRINTF(_("Channel %u"), report->first_channel + c + 1);
        g_strlcpy(names[c], name, sizeof names[c]);
        QpColour colour = n_traces == 1 ? qp_mid_colour : c ? qp_right_colour : qp_left_colour;
        traces[c] = (QpTrace){names[c], NULL, readings[c],   history->n_points,
                              step,     step, QP_TRACE_LINE, .colour = colour};
    }
    QpAxis level = level_axis(traces, n_traces, history->step_s, band);
    qp_plot_view_set(view,
                     &(QpPlot){.x = time, .y = level, .traces = traces, .n_traces = n_traces});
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
    show_history(self->plot, &report, chosen_band(self));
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
    QpNoiseView *self = g_object_new(qp_noise_view_get_type(), NULL);
    self->dial = (QpNoiseDial){.holder = self->needles, .range = self->range, .top_db = NAN};
    self->plot = qp_plot_view_new(_("Noise against time"));
    adw_bin_set_child(self->history, self->plot);
    self->runner = qp_source_bar_add(GTK_BOX(self), &kind, instrument, NULL, self->tools);
    qp_connect(self->unweighted, "toggled", qp_analysis_runner_announce, self->runner);
    qp_analysis_runner_announce(self->runner);
    return GTK_WIDGET(self);
}

static void qp_noise_view_class_init(QpNoiseViewClass *class)
{
    QP_SET_TEMPLATE(class, QpNoiseView, "noise-view.ui", QP_CHILD(tools), QP_CHILD(unweighted),
                    QP_CHILD(reset), QP_CHILD(notice), QP_CHILD(range), QP_CHILD(needles),
                    QP_CHILD(history), QP_CHILD(figures));
}
