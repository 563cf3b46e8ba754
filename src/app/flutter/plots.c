/* The deviation on a needle, and against time, rate and the angle of a turntable. */
#include "app/flutter/plots.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/needle_view.h"
#include "app/widgets/plot_view.h"
#include "base/c_locale_text.h"
#include "model/analyses/flutter.h"
#include "report/flutter_report.h"

static const double empty_range_percent = 0.3, empty_span_s = 20, lowest_rate_hz = 0.1;
/* Leaves room for the label over the tallest crest. */
static const double label_room = 1.2;

static double largest(const double *values, size_t n_values)
{
    double most = 0;
    for (size_t i = 0; i < n_values; i++)
        most = fmax(most, fabs(values[i]));
    return most;
}

static double follow(double *range_percent, double percent)
{
    *range_percent = percent > 0 ? qp_flutter_range(percent, *range_percent) : empty_range_percent;
    return *range_percent;
}

static QpTrace trace_of(const QpFlutterChart *chart, const char *name, const double *values)
{
    return (QpTrace){name, .y = values, .n_points = chart->n_values, .x_first = chart->first_s,
                     .x_step = chart->step_s};
}

static void show_time(QpFlutterPlots *plots, const QpFlutterPicture *picture, double span_s,
                      const char *caption)
{
    QpTrace traces[2];
    QpPlot plot = {{span_s > 0 ? -span_s : 0, span_s > 0 ? 0 : empty_span_s, false, NULL, "s", 2},
                   {0, 0, false, N_("Deviation"), "%", 4},
                   .traces = traces,
                   .caption = caption};
    double most = 0;
    if (picture) {
        const QpFlutterChart *chart = &picture->chart;
        traces[plot.n_traces++] = trace_of(chart, N_("Unweighted"), chart->unweighted);
        traces[plot.n_traces++] = trace_of(chart, N_("Weighted"), chart->weighted);
        most = fmax(largest(chart->unweighted, chart->n_values),
                    largest(chart->weighted, chart->n_values));
        plot.x.max = span_s > 0 ? 0 : ceil(picture->figures.last_s);
    }
    plot.y.max = follow(&plots->time_range, most);
    plot.y.min = -plot.y.max;
    qp_plot_view_set(plots->time, &plot);
}

static void show_spectrum(QpFlutterPlots *plots, const QpFlutterPicture *picture,
                          const char *caption)
{
    QpTrace trace = {N_("Peak"), .style = QP_TRACE_FILLED};
    QpMarker markers[QP_N_FLUTTER_RATES];
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    QpPlot plot = {{lowest_rate_hz, QP_FLUTTER_TOP_RATE_HZ, true, NULL, "Hz", 2},
                   {0, 0, false, N_("Peak at each rate, unweighted"), "%", 4},
                   &trace,
                   picture ? 1 : 0,
                   .markers = markers,
                   .caption = caption};
    if (picture) {
        size_t first = (size_t)(lowest_rate_hz / picture->bin_hz);
        trace.y = picture->spectrum + first;
        trace.n_points = (size_t)(QP_FLUTTER_TOP_RATE_HZ / picture->bin_hz) + 2 - first;
        trace.x_first = (double)first * picture->bin_hz;
        trace.x_step = picture->bin_hz;
    }
    for (size_t i = 0; picture && i < QP_N_FLUTTER_RATES; i++) {
        QpFlutterRate rate = picture->figures.rates[i];
        g_ptr_array_add(labels, qp_format_flutter_rate(rate.hz));
        if (!isnan(rate.hz))
            markers[plot.n_markers++] = (QpMarker){rate.hz, rate.percent, labels->pdata[i]};
    }
    plot.y.max = follow(&plots->spectrum_range, label_room * largest(trace.y, trace.n_points));
    qp_plot_view_set(plots->spectrum, &plot);
}

static char *note_on_turns(const QpFlutterPicture *picture, unsigned n_turns)
{
    if (isnan(picture->figures.nominal_hz))
        return g_strdup(_("Needs the nominal frequency"));
    if (n_turns == 0)
        return g_strdup(_("Needs a whole turn"));
    return g_strdup_printf(ngettext("%u turn", "%u turns; their mean is bold", n_turns), n_turns);
}

static void show_polar(QpFlutterPlots *plots, const QpFlutterPicture *picture, double rpm,
                       const char *caption)
{
    g_autofree QpTurns *turns = g_new0(QpTurns, 1);
    if (picture)
        qp_groove_turns(&picture->groove, picture->figures.nominal_hz, rpm, turns);
    QpTrace traces[QP_MOST_TURNS + 1];
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 0; i <= turns->n_turns; i++) {
        gboolean is_mean = i == turns->n_turns;
        g_ptr_array_add(names,
                        is_mean ? g_strdup(N_("Mean")) : QP_C_LOCALE_PRINTF(_("Turn %u"), i + 1));
        traces[i] = (QpTrace){names->pdata[i], .y = is_mean ? turns->mean : turns->turns[i],
                              .n_points = QP_TURN_STEPS, .x_step = 360.0 / QP_TURN_STEPS};
    }
    double most = largest((const double *)turns->turns, (size_t)turns->n_turns * QP_TURN_STEPS);
    double range = follow(&plots->polar_range, most);
    g_autofree char *note = picture ? note_on_turns(picture, turns->n_turns) : NULL;
    g_autofree char *lines = g_strchomp(g_strjoin("\n", note, caption, NULL));
    qp_plot_view_set(plots->polar,
                     &(QpPlot){{0, 360, false, N_("Angle"), "°", 0},
                               {-range, range, false, N_("Wow per revolution"), "%", 4},
                               traces,
                               turns->n_turns ? turns->n_turns + 1 : 0,
                               .caption = lines,
                               .is_polar = true});
}

void qp_flutter_plots_show(QpFlutterPlots *plots, const QpFlutterPicture *picture, double span_s,
                           double rpm, const char *caption)
{
    show_time(plots, picture, span_s, caption);
    show_spectrum(plots, picture, caption);
    show_polar(plots, picture, rpm, caption);
}

static char *format_label(double percent)
{
    return g_strdup_printf("%g", percent);
}

/* A range of 3 has three labels of five ticks each, and one of 10 has five of two. */
static void set_range(QpFlutterPlots *plots, double range)
{
    gboolean is_decade = fabs(remainder(log10(range), 1)) < 0.1;
    plots->dial_range = range;
    plots->face.scale = (QpScale){"%", .over_reading = INFINITY};
    qp_linear_scale_set(&plots->face, 0, range, is_decade ? 10 : 15, is_decade ? 2 : 5,
                        format_label);
    adw_bin_set_child(
        plots->dial,
        /* xgettext:no-c-format */
        qp_needle_view_new(&(QpNeedleFace){&plots->face.scale, _("% quasi-peak")}, 1, FALSE));
}

void qp_flutter_plots_move_needle(QpFlutterPlots *plots, double percent, double highest_percent)
{
    if (plots->dial_range == 0)
        set_range(plots, empty_range_percent);
    gboolean rests = isnan(highest_percent);
    double range = qp_flutter_range(fmax(percent, highest_percent), plots->dial_range);
    if (!rests && range != plots->dial_range)
        set_range(plots, range);
    GtkWidget *view = adw_bin_get_child(plots->dial);
    g_autofree char *highest = qp_format_percent(highest_percent);
    qp_needle_view_set_reading(view, 0, rests ? NAN : percent, highest_percent);
    qp_needle_view_set_caption(view, 0, _("Highest"), highest, NULL);
}
