/* The noise meter: a needle, its history, and the figures of ITU-T J.16. */
#include "app/pages.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#include "app/accessibility.h"
#include "app/header/source_bar.h"
#include "app/widgets/needle_view.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "draw/text.h"
#include "meter/scale.h"
#include "model/analyses/noise.h"

static const double shortest_span_s = 15, longest_in_seconds_s = 240;
static const double lowest_foot_db = -150, resting_db = -50;

enum {
    LABEL_STEP_DB = 5
};

static const double resting_top_db = -40;

/* The needles, on a face that is drawn anew for each range. */
typedef struct {
    AdwBin *holder;
    GtkLabel *range; /* says it in words */
    double top_db;   /* NAN until there has been a reading */
    QpNoiseBand band;
    unsigned n_needles;
    QpLinearScale face;
} Dial;

struct _QpNoiseView {
    GtkBox parent;
    QpAnalysisRunner *runner;
    Dial dial;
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

static char *format_label(double reading_db)
{
    return qp_typeset(qp_format_signed(reading_db, 0, ""));
}

static void replace_face(Dial *dial)
{
    G_STATIC_ASSERT((int)QP_RANGE_SPAN_DB <= (int)QP_MOST_DIVISIONS);
    double top_db = isnan(dial->top_db) ? resting_top_db : dial->top_db;
    QpScale *scale = &dial->face.scale;
    *scale = *qp_noise_band_type(dial->band)->scale;
    scale->caution_reading = scale->over_reading = top_db;
    qp_linear_scale_set(&dial->face, top_db - QP_RANGE_SPAN_DB, top_db, QP_RANGE_SPAN_DB,
                        LABEL_STEP_DB, format_label);
    GtkWidget *view =
        qp_needle_view_new(&(QpNeedleFace){scale, scale->unit}, dial->n_needles, FALSE);
    g_autofree char *name = g_strdup_printf(_("Range %s to %s %s"), dial->face.labels[0],
                                            dial->face.labels[QP_RANGE_SPAN_DB], scale->unit);
    qp_set_accessible_name(view, name);
    gtk_label_set_text(dial->range, name);
    adw_bin_set_child(dial->holder, view);
}

/* A finished file has no present, so its needles rest on the typical reading. */
static double pointed_db(const QpNoiseReport *report, unsigned channel, QpNoiseBand band)
{
    const QpNoiseLevels *levels = &report->noise->channels[channel].bands[band];
    return qp_noise_report_reading(
        report, channel, report->noise->is_final ? levels->typical_dbfs : levels->now_dbfs);
}

static void caption_dial(Dial *dial, const QpNoiseReport *report)
{
    for (unsigned c = 0; c < report->noise->n_channels; c++) {
        g_autofree char *name = g_strdup_printf("%u", report->first_channel + c + 1);
        g_autofree char *value =
            qp_typeset(qp_format_signed(pointed_db(report, c, dial->band), 1, ""));
        qp_needle_view_set_caption(adw_bin_get_child(dial->holder), c, name, value,
                                   dial->face.scale.unit);
    }
}

static void move_dial(Dial *dial, const QpNoiseReport *report, QpNoiseBand band)
{
    const QpNoise *noise = report->noise;
    double higher_db = -INFINITY;
    for (unsigned c = 0; c < noise->n_channels; c++)
        if (noise->is_final || noise->channels[c].contents.now != QP_CONTENT_SILENCE)
            higher_db = fmax(higher_db, pointed_db(report, c, band));
    double top_db = qp_autorange(noise->is_final ? NAN : dial->top_db, higher_db);
    unsigned n_needles = noise->n_channels;
    if ((!isnan(top_db) && top_db != dial->top_db) || band != dial->band ||
        n_needles != dial->n_needles) {
        dial->top_db = top_db;
        dial->band = band;
        dial->n_needles = n_needles;
        replace_face(dial);
        caption_dial(dial, report);
    }
    for (unsigned c = 0; c < noise->n_channels; c++)
        qp_needle_view_set_reading(
            adw_bin_get_child(dial->holder), c, pointed_db(report, c, band),
            qp_noise_report_reading(report, c, noise->channels[c].bands[band].highest_dbfs));
}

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
    caption_dial(&self->dial, &report);
    show_history(self->plot, &report, chosen_band(self));
}

static void move_needles(QpNoiseView *self)
{
    QpNoiseReport report = qp_noise_report_of(self->runner);
    move_dial(&self->dial, &report, chosen_band(self));
}

GtkWidget *qp_noise_view_new(QpInstrument *instrument)
{
    static const QpAnalysisPage kind = {
        {&qp_noise_analysis, QP_NOISE_HISTORY_CHANNELS, QP_NO_NOISE},
        G_CALLBACK(move_needles),
        G_CALLBACK(show_figures),
        .list_warnings = list_warnings};
    QpNoiseView *self = g_object_new(qp_noise_view_get_type(), NULL);
    self->dial = (Dial){.holder = self->needles, .range = self->range, .top_db = NAN};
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
