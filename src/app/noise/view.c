/* The noise meter: a needle, its history, and the figures of ITU-T J.16. */
#include "app/noise/view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/header/source_bar.h"
#include "app/noise/dial.h"
#include "app/noise/history.h"
#include "app/widgets/export_button.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/table_view.h"
#include "app/widgets/widgets.h"
#include "base/warning.h"

enum {
    N_CHANNELS = QP_NOISE_HISTORY_CHANNELS,
};

#define QP_TYPE_NOISE_VIEW (qp_noise_view_get_type())
G_DECLARE_FINAL_TYPE(QpNoiseView, qp_noise_view, QP, NOISE_VIEW, GtkBox)

struct _QpNoiseView {
    GtkBox parent;
    QpAnalysisRunner *runner;
    QpNoise *blank; /* shown while there is no result */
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

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    return qp_noise_meter_new(source->rate_hz, n_channels, 0);
}

static void feed(gpointer meter, const QpBlock *block)
{
    qp_noise_meter_feed(meter, block);
}

static void discontinuity(gpointer meter)
{
    qp_noise_meter_mark_discontinuity(meter);
}

static gpointer report_so_far(gpointer meter)
{
    return g_memdup2(qp_noise_meter_read(meter), sizeof(QpNoise));
}

static gpointer conclude(gpointer meter, GError **error)
{
    return g_memdup2(qp_noise_meter_finish(meter, TRUE), sizeof(QpNoise));
}

static const QpAnalysis analysis = {
    .make = make,
    .feed = feed,
    .discontinuity = discontinuity,
    .report = report_so_far,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_noise_meter_free,
    .free_result = g_free,
    .report_interval_s = 0.02,
};

static QpNoiseReport current_report(QpNoiseView *self)
{
    QpChannelRange range = qp_analysis_runner_range(self->runner);
    const QpNoise *noise = qp_analysis_runner_result(self->runner);
    self->blank->n_channels = MAX(range.most, 1);
    return (QpNoiseReport){noise ? noise : self->blank,
                           qp_analysis_runner_calibrations(self->runner), range.first};
}

static QpNoiseBand chosen_band(const QpNoiseView *self)
{
    return gtk_toggle_button_get_active(self->unweighted) ? QP_NOISE_FLAT : QP_NOISE_WEIGHTED;
}

static char *list_doubts(gpointer view)
{
    QpNoiseView *self = view;
    const QpAnalysisStatus *status = qp_analysis_runner_status(self->runner);
    if (status->error)
        return g_utf8_make_valid(status->error->message, -1);
    QpNoiseReport report = current_report(self);
    GString *text = g_string_new(NULL);
    g_auto(GStrv) cautions = qp_noise_cautions(&report);
    for (char **caution = cautions; *caution; caution++)
        g_string_append_printf(text, "%s ", *caution);
    qp_append_warnings(text, status->warnings | report.noise->warnings);
    return g_strchomp(g_string_free(text, FALSE));
}

static const char *describe_state(QpNoiseView *self)
{
    if (qp_analysis_runner_file(self->runner))
        return qp_analysis_runner_result(self->runner)
                   ? _("CCIR 468 quasi-peak of the whole file. The "
                       "needles show the typical reading.")
                   : _("Reading the file…");
    return qp_analysis_runner_status(self->runner)->is_flowing
               ? _("CCIR 468 quasi-peak. Wire, level and S/N are those of the typical reading.")
               : _("No audio. Start a JACK server, or open a sound file.");
}

static void show_notice(QpNoiseView *self)
{
    g_autofree char *doubts = list_doubts(self);
    qp_show_figures(self->notice, *doubts ? doubts : describe_state(self));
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
    QpNoiseReport report = current_report(self);
    g_autoptr(QpTable) table = qp_noise_table(&report, G_MAXUINT, QP_NOISE_WHOLE);
    gtk_widget_set_visible(self->reset, qp_analysis_runner_file(self->runner) == NULL);
    show_notice(self);
    qp_table_view_show(self->figures, table, &look, self);
    qp_noise_dial_caption(&self->dial, &report);
    qp_noise_history_show(self->plot, &report, chosen_band(self));
}

static void move_needles(QpNoiseView *self)
{
    QpNoiseReport report = current_report(self);
    qp_noise_dial_move(&self->dial, &report, chosen_band(self));
}

static void on_reset(QpNoiseView *self)
{
    qp_analysis_runner_restart(self->runner);
}

GtkWidget *qp_noise_view_new(QpInstrument *instrument)
{
    static const QpListeningPage kind = {
        {&analysis, N_CHANNELS, QP_NO_NOISE}, G_CALLBACK(move_needles), G_CALLBACK(show_figures)};
    QpNoiseView *self = g_object_new(QP_TYPE_NOISE_VIEW, NULL);
    self->runner = qp_source_bar_add(GTK_BOX(self), &kind, instrument, NULL, self->tools);
    gtk_box_append(self->tools, qp_export_button_new(GTK_WIDGET(self), list_doubts));
    g_signal_connect_object(self->unweighted, "toggled", G_CALLBACK(qp_analysis_runner_announce),
                            self->runner, G_CONNECT_SWAPPED);
    qp_analysis_runner_announce(self->runner);
    return GTK_WIDGET(self);
}

static void qp_noise_view_finalize(GObject *object)
{
    g_free(QP_NOISE_VIEW(object)->blank);
    G_OBJECT_CLASS(qp_noise_view_parent_class)->finalize(object);
}

static void qp_noise_view_class_init(QpNoiseViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qp_noise_view_finalize;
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
    gtk_widget_class_bind_template_callback(widget, on_reset);
}

static void qp_noise_view_init(QpNoiseView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->blank = g_new0(QpNoise, 1);
    for (unsigned c = 0; c < N_CHANNELS; c++)
        for (QpNoiseBand band = 0; band < QP_N_NOISE_BANDS; band++)
            self->blank->channels[c].bands[band] = (QpNoiseLevels){NAN, NAN, NAN};
    self->dial = (QpNoiseDial){.holder = self->needles, .range = self->range, .top_db = NAN};
    self->plot = qp_plot_view_new(_("Noise against time"));
    adw_bin_set_child(self->history, self->plot);
}
