/* The Analyser page: traces of the signal, beside the figures of its tone. */
#include "app/pages.h"

#include <glib/gi18n.h>

#include "app/analyser/readouts.h"
#include "app/header/source_bar.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "model/analyses/spectrum_plots.h"
#include "report/spectrum_report.h"

typedef enum {
    SPECTRUM,
    THIRDS,
    WAVEFORM,
    RESIDUAL,
    N_VIEWS
} View;

static const char *const view_names[] = {N_("Spectrum"), N_("Third octaves"), N_("Waveform"),
                                         N_("Residual")};

/* The rows of the list of averaging. */
static const unsigned averages[] = {1, 4, 16, 64, 256, 0};

struct _QpAnalyserPage {
    GtkBox parent;
    QpAnalysisRunner *runner;
    QpAnalyserSettings settings;
    QpAnalyserResult result;
    QpKeptSpectra reference;
    QpSpectrum *drawn; /* which need not be drawn again */
    double reaches[N_VIEWS];
    GtkWidget *views[N_VIEWS];
    GtkWidget *readouts;

    GtkBox *tools, *stage, *plots;
    GtkToggleButton *shows_spectrum, *shows_thirds, *shows_waveform;
    GtkToggleButton *hold, *markers, *keeps_reference, *linear;
    GtkDropDown *points, *window, *averaging, *unit;
    GtkWidget *restart, *controls;
    GtkLabel *caption;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpAnalyserPage, qp_analyser_page, ANALYSER_PAGE, GtkBox,
                                GTK_TYPE_BOX)

static QpSpectrumLook look_of(QpAnalyserPage *self)
{
    guint unit = gtk_drop_down_get_selected(self->unit);
    return (QpSpectrumLook){.in_thirds = gtk_toggle_button_get_active(self->shows_thirds),
                            .in_dbu = unit % 2 == 1,
                            .per_hz = unit >= 2,
                            .is_linear = gtk_toggle_button_get_active(self->linear),
                            .shows_peaks = gtk_toggle_button_get_active(self->hold),
                            .marks_harmonics = gtk_toggle_button_get_active(self->markers),
                            .n_wanted = self->settings.traces.n_record};
}

static void show_plot(QpAnalyserPage *self, View view, QpPlot *plot)
{
    if (view != WAVEFORM && !g_str_equal(plot->caption, gtk_label_get_text(self->caption)))
        gtk_label_set_text(self->caption, plot->caption);
    qp_plot_view_set(self->views[view], plot);
    qp_plot_free(plot);
}

static void show_plots(QpAnalyserPage *self)
{
    QpSpectrumLook look = look_of(self);
    QpSpectrum *spectrum = qp_shown_spectrum(&self->result, &look);
    if (gtk_toggle_button_get_active(self->shows_waveform)) {
        for (View view = WAVEFORM; view <= RESIDUAL; view++)
            show_plot(
                self, view,
                qp_analyser_waveform_plot(&self->result, view == RESIDUAL, &self->reaches[view]));
    } else if (!spectrum || spectrum != self->drawn) {
        show_plot(self, look.in_thirds ? THIRDS : SPECTRUM,
                  qp_analyser_spectrum_plot(&self->result, &look, &self->reference));
        qp_spectrum_unref(self->drawn);
        self->drawn = qp_spectrum_ref(spectrum);
    }
}

static void on_changed(QpAnalyserPage *self)
{
    QpAnalyserResult *result = &self->result;
    QpChannelRange range = qp_analysis_runner_range(self->runner);
    *result = (QpAnalyserResult){.findings = qp_analysis_runner_result(self->runner),
                                 .status = *qp_analysis_runner_status(self->runner),
                                 .first_channel = range.first};
    memcpy(result->calibrations, qp_analysis_runner_calibrations(self->runner),
           sizeof result->calibrations);
    gtk_widget_set_sensitive(GTK_WIDGET(self->averaging), !result->status.is_file);
    gtk_widget_set_visible(self->restart, !result->status.is_file);
    qp_readouts_show(self->readouts, result, &self->settings.tone);
    show_plots(self);
}

static void redraw(QpAnalyserPage *self)
{
    g_clear_pointer(&self->drawn, qp_spectrum_unref);
    on_changed(self);
}

static void on_view(QpAnalyserPage *self)
{
    GtkToggleButton *buttons[] = {self->shows_spectrum, self->shows_thirds, self->shows_waveform,
                                  self->shows_waveform};
    gpointer of_spectrum[] = {self->points, self->window, self->markers, self->linear};
    if (!self->runner)
        return;
    for (View view = 0; view < N_VIEWS; view++)
        gtk_widget_set_visible(self->views[view], gtk_toggle_button_get_active(buttons[view]));
    for (size_t i = 0; i < G_N_ELEMENTS(of_spectrum); i++)
        gtk_widget_set_visible(of_spectrum[i], gtk_toggle_button_get_active(self->shows_spectrum));
    gtk_widget_set_visible(self->controls, !gtk_toggle_button_get_active(self->shows_waveform));
    redraw(self);
}

/* A file's peaks are those of the whole. Live, they count from now. */
static void on_hold(QpAnalyserPage *self)
{
    self->settings.traces.n_resets++;
    if (!self->result.status.is_file)
        qp_analysis_runner_set_settings(self->runner, &self->settings);
    redraw(self);
}

static void forget_reference(QpKeptSpectra *reference)
{
    g_clear_pointer(&reference->spectrum, qp_spectrum_unref);
    g_clear_pointer(&reference->thirds, qp_spectrum_unref);
}

static void on_reference(QpAnalyserPage *self)
{
    const QpFindings *findings = qp_analysis_runner_result(self->runner);
    QpKeptSpectra *reference = &self->reference;
    forget_reference(reference);
    if (findings && gtk_toggle_button_get_active(self->keeps_reference)) {
        reference->spectrum = qp_spectrum_ref(findings->traces.spectrum);
        reference->thirds = qp_spectrum_ref(findings->traces.thirds);
        reference->first_channel = self->result.first_channel;
        memcpy(reference->calibrations, self->result.calibrations, sizeof reference->calibrations);
    }
    gtk_toggle_button_set_active(self->keeps_reference, reference->spectrum != NULL);
    redraw(self);
}

static QpAnalyserSettings read_settings(GSettings *saved, unsigned n_resets)
{
    return (QpAnalyserSettings){qp_readouts_settings(saved),
                                {QP_LEAST_RECORD << g_settings_get_uint(saved, "analyser-points"),
                                 g_settings_get_uint(saved, "analyser-window"),
                                 averages[g_settings_get_uint(saved, "analyser-averaging")],
                                 n_resets}};
}

static void on_setting(QpAnalyserPage *self, const char *key, GSettings *saved)
{
    if (!g_str_has_prefix(key, "analyser-") || g_str_equal(key, "analyser-unit") ||
        g_str_equal(key, "analyser-markers"))
        return;
    self->settings = read_settings(saved, self->settings.traces.n_resets);
    qp_analysis_runner_set_settings(self->runner, &self->settings);
}

static char *list_warnings(gpointer page)
{
    return qp_analyser_doubts(&QP_ANALYSER_PAGE(page)->result);
}

static void list_choices(QpAnalyserPage *self)
{
    for (unsigned n = QP_LEAST_RECORD; n <= QP_MOST_RECORD; n *= 2)
        qp_take_choice(self->points, qp_format_record(n));
    for (QpWindowKind kind = 0; kind < QP_N_WINDOWS; kind++)
        qp_add_choice(self->window, _(qp_window_types[kind].name));
}

static void bind_settings(QpAnalyserPage *self, GSettings *saved)
{
    g_settings_bind(saved, "analyser-points", self->points, "selected", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(saved, "analyser-window", self->window, "selected", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(saved, "analyser-averaging", self->averaging, "selected",
                    G_SETTINGS_BIND_NO_SENSITIVITY);
    g_settings_bind(saved, "analyser-unit", self->unit, "selected", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(saved, "analyser-markers", self->markers, "active", G_SETTINGS_BIND_DEFAULT);
    qp_connect(saved, "changed", on_setting, self);
    self->settings = read_settings(saved, 0);
}

static void add_parts(QpAnalyserPage *self, GSettings *saved)
{
    for (View view = N_VIEWS; view-- > 0;) {
        self->views[view] = qp_plot_view_new(_(view_names[view]));
        gtk_box_prepend(self->plots, self->views[view]);
    }
    self->readouts = qp_readouts_new(saved);
    gtk_box_append(self->stage, self->readouts);
}

GtkWidget *qp_analyser_page_new(QpInstrument *instrument)
{
    static const QpAnalysisPage kind = {{&qp_analyser_analysis, QP_ANALYSER_CHANNELS, QP_NO_NOISE},
                                        .on_changed = G_CALLBACK(on_changed),
                                        .list_warnings = list_warnings};
    QpAnalyserPage *self = g_object_new(qp_analyser_page_get_type(), NULL);
    list_choices(self);
    bind_settings(self, qp_instrument_settings(instrument));
    self->runner =
        qp_source_bar_add(GTK_BOX(self), &kind, instrument, &self->settings, self->tools);
    add_parts(self, qp_instrument_settings(instrument));
    qp_connect(self->unit, "notify::selected", redraw, self);
    qp_connect(instrument, "changed", redraw, self);
    on_view(self);
    return GTK_WIDGET(self);
}

static void qp_analyser_page_dispose(GObject *object)
{
    QpAnalyserPage *self = QP_ANALYSER_PAGE(object);
    forget_reference(&self->reference);
    g_clear_pointer(&self->drawn, qp_spectrum_unref);
    G_OBJECT_CLASS(qp_analyser_page_parent_class)->dispose(object);
}

static void qp_analyser_page_class_init(QpAnalyserPageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qp_analyser_page_dispose;
    QP_SET_TEMPLATE(class, QpAnalyserPage, "analyser-page.ui", QP_CHILD(tools), QP_CHILD(stage),
                    QP_CHILD(plots), QP_CHILD(shows_spectrum), QP_CHILD(shows_thirds),
                    QP_CHILD(shows_waveform), QP_CHILD(hold), QP_CHILD(markers),
                    QP_CHILD(keeps_reference), QP_CHILD(linear), QP_CHILD(points), QP_CHILD(window),
                    QP_CHILD(averaging), QP_CHILD(unit), QP_CHILD(restart), QP_CHILD(controls),
                    QP_CHILD(caption), QP_HANDLER(on_view), QP_HANDLER(on_hold),
                    QP_HANDLER(on_reference));
}
