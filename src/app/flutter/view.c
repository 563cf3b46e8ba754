/* The wow and flutter view: the figures, the needle and three plots. */
#include "app/pages.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#include "app/flutter/plots.h"
#include "app/header/source_bar.h"
#include "app/widgets/plot_view.h"
#include "app/widgets/table_view.h"
#include "app/widgets/template.h"
#include "app/widgets/widgets.h"
#include "base/number_parse.h"
#include "model/analyses/flutter.h"
#include "report/flutter_report.h"

/* In the order of their lists. */
static const double spans_s[] = {10, 20, 40};
static const double speeds_rpm[] = {100.0 / 3, 45, 78};

struct _QpFlutterView {
    GtkBox parent;
    QpAnalysisRunner *runner;
    QpFlutterSettings settings;
    QpFlutterPicture *picture; /* the one that is shown, or NULL */
    QpFlutterPlots plots;

    GtkBox *tools;
    GtkEditable *nominal;
    GtkDropDown *span;
    GtkDropDown *rpm;
    GtkWidget *summary;
    GtkWidget *method;
    GtkLabel *headline;
    GtkLabel *account;
    GtkLabel *doubts;
    QpTableView *bands, *speeds;
    AdwBin *dial_place, *time_place, *spectrum_place, *polar_place;
};

QP_DEFINE_PRIVATE_TEMPLATE_TYPE(QpFlutterView, qp_flutter_view, FLUTTER_VIEW, GtkBox, GTK_TYPE_BOX)

static void set_up_cell(GtkWidget *cell, unsigned row, unsigned column, gconstpointer unused)
{
    g_object_set(cell, "width-chars", 10, "justify", GTK_JUSTIFY_RIGHT, "hexpand", TRUE, "vexpand",
                 TRUE, NULL);
}

static const char *style_of(const QpTable *table, unsigned row, unsigned column,
                            gconstpointer unused)
{
    return row > 0 && qp_table_holds_numbers(table, column) ? "figure" : "term";
}

/* Takes the table over. */
static void fill(QpTableView *view, QpTable *table, gboolean has_figures)
{
    static const QpTableLook look = {set_up_cell, .style_of = style_of};
    for (unsigned row = 1; !has_figures && row < table->rows->len; row++)
        for (unsigned column = 0; column < qp_table_n_columns(table); column++)
            if (qp_table_holds_numbers(table, column))
                qp_table_put(table, row, column, g_strdup("-"));
    qp_table_view_show(view, table, &look, NULL);
    qp_table_free(table);
}

static void show_picture(QpFlutterView *self)
{
    const QpFlutterFigures *figures =
        self->picture ? &self->picture->figures : &(const QpFlutterFigures){0};
    fill(self->bands, qp_flutter_band_table(figures), self->picture != NULL);
    fill(self->speeds, qp_flutter_speed_table(figures), self->picture != NULL);
    /* An account of what was left out goes with the warnings. */
    const char *caption = figures->left_out_s > 0 ? "" : gtk_label_get_text(self->account);
    qp_flutter_plots_show(&self->plots, self->picture,
                          qp_analysis_runner_file(self->runner) ? 0 : self->settings.span_s,
                          speeds_rpm[gtk_drop_down_get_selected(self->rpm)], caption);
}

static void show_words(QpFlutterView *self, const QpFlutterReading *reading)
{
    g_auto(QpFlutterWords) words =
        qp_flutter_words(reading, qp_analysis_runner_status(self->runner));
    qp_show_text(self->headline, words.headline);
    qp_show_text(self->account, words.account);
    qp_show_text(self->doubts, words.doubts);
    qp_set_style(self->summary, "bound", *words.headline == '<');
    qp_set_style(self->summary, "waiting", !self->picture);
    qp_set_style(self->account, "doubts", self->picture && self->picture->figures.left_out_s > 0);
    gtk_widget_set_visible(self->method, self->picture != NULL);
}

/* The needle follows every reading; the rest changes with the picture, twice a second. */
static void on_changed(QpFlutterView *self)
{
    const QpFlutterReading *reading = qp_analysis_runner_result(self->runner);
    QpFlutterPicture *picture = qp_flutter_reading_picture(reading);
    gboolean is_file = qp_analysis_runner_file(self->runner) != NULL;
    gboolean is_new =
        picture != self->picture || is_file == gtk_widget_get_visible(GTK_WIDGET(self->span));
    self->picture = picture ? g_atomic_rc_box_acquire(picture) : NULL;
    g_object_set_data_full(G_OBJECT(self), "picture", self->picture,
                           picture ? g_atomic_rc_box_release : NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->span), !is_file);
    show_words(self, reading);
    if (is_new)
        show_picture(self);
    qp_flutter_plots_move_needle(&self->plots, picture ? reading->needle_percent : NAN,
                                 picture ? picture->figures.bands[QP_BAND_WEIGHTED].quasi_peak
                                         : NAN);
}

static char *list_warnings(gpointer view)
{
    QpAnalysisRunner *runner = QP_FLUTTER_VIEW(view)->runner;
    return qp_flutter_warnings(qp_analysis_runner_result(runner),
                               qp_analysis_runner_status(runner));
}

static void on_span(QpFlutterView *self)
{
    self->settings.span_s = spans_s[gtk_drop_down_get_selected(self->span)];
    qp_analysis_runner_set_settings(self->runner, &self->settings);
    show_picture(self);
}

/* While what is typed is no frequency, the entry is marked and the nominal is automatic. */
static void on_nominal(QpFlutterView *self)
{
    const char *text = gtk_editable_get_text(self->nominal);
    double hz = 0;
    gboolean is_valid = qp_parse_number(text, "Hz", &hz) && hz >= QP_FLUTTER_LOWEST_HZ &&
                        hz <= QP_FLUTTER_HIGHEST_HZ;
    const char *advice = gtk_widget_get_tooltip_text(GTK_WIDGET(self->nominal));
    qp_entry_show_fault(self->nominal, *text && !is_valid ? advice : NULL);
    if (self->settings.nominal_hz == (is_valid ? hz : 0))
        return;
    self->settings.nominal_hz = is_valid ? hz : 0;
    qp_analysis_runner_set_settings(self->runner, &self->settings);
}

static void place_plots(QpFlutterView *self)
{
    self->plots =
        (QpFlutterPlots){self->dial_place, .time = qp_plot_view_new(_("Deviation against time")),
                         .spectrum = qp_plot_view_new(_("Spectrum of the deviation")),
                         .polar = qp_polar_view_new(_("Wow per revolution"))};
    adw_bin_set_child(self->time_place, self->plots.time);
    adw_bin_set_child(self->spectrum_place, self->plots.spectrum);
    adw_bin_set_child(self->polar_place, self->plots.polar);
}

GtkWidget *qp_flutter_view_new(QpInstrument *instrument)
{
    static const QpAnalysisPage kind = {{&qp_flutter_analysis, 1, QP_NO_SIGNAL},
                                        .on_changed = G_CALLBACK(on_changed),
                                        .list_warnings = list_warnings};
    QpFlutterView *self = g_object_new(qp_flutter_view_get_type(), NULL);
    GSettings *stored = qp_instrument_settings(instrument);
    self->runner =
        qp_source_bar_add(GTK_BOX(self), &kind, instrument, &self->settings, self->tools);
    place_plots(self);
    g_settings_bind(stored, "flutter-span", self->span, "selected", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(stored, "flutter-turntable", self->rpm, "selected", G_SETTINGS_BIND_DEFAULT);
    qp_connect(self->span, "notify::selected", on_span, self);
    qp_connect(self->rpm, "notify::selected", show_picture, self);
    qp_connect(self->nominal, "changed", on_nominal, self);
    on_span(self);
    on_changed(self);
    return GTK_WIDGET(self);
}

static void qp_flutter_view_class_init(QpFlutterViewClass *class)
{
    QP_SET_TEMPLATE(class, QpFlutterView, "flutter-view.ui", QP_CHILD(tools), QP_CHILD(nominal),
                    QP_CHILD(span), QP_CHILD(rpm), QP_CHILD(summary), QP_CHILD(method),
                    QP_CHILD(headline), QP_CHILD(account), QP_CHILD(doubts), QP_CHILD(bands),
                    QP_CHILD(speeds), QP_CHILD(dial_place), QP_CHILD(time_place),
                    QP_CHILD(spectrum_place), QP_CHILD(polar_place));
}
