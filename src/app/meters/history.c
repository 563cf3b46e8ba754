/* The plot of the loudness so far. */
#include "app/meters/history.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/plot_view.h"

const QpScale *qp_loudness_scale(const QpLayout *layout)
{
    return layout->wide_scale ? &qp_scale_ebu_plus18 : &qp_scale_ebu_plus9;
}

/* The axis grows in steps, with the present at its right-hand end. */
static QpAxis time_axis(size_t n_points, double *unit_s)
{
    static const double spans_s[] = {30, 60, 120, 300, 600, 1200, 1800, 3600};
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(spans_s) &&
           spans_s[i] * QP_LOUDNESS_POINTS_PER_S < (double)n_points)
        i++;
    *unit_s = spans_s[i] > 120 ? 60 : 1;
    return (QpAxis){.min = -spans_s[i] / *unit_s,
                    .unit = *unit_s > 1 ? N_("min") : N_("s"),
                    .decimals = *unit_s > 1 ? 2 : 1};
}

static QpAxis loudness_axis(const QpLayout *layout)
{
    const QpScale *scale = qp_loudness_scale(layout);
    double zero = layout->relative ? 0 : layout->target_lufs;
    return (QpAxis){.min = zero + scale->marks[0].reading,
                    .max = zero + scale->marks[scale->n_marks - 1].reading,
                    .unit = layout->relative ? "LU" : "LUFS",
                    .decimals = 1};
}

/* Momentary loudness is the first trace, and short-term loudness never exceeds its peaks. */
static gboolean is_blank(const QpPlot *plot)
{
    for (size_t i = 0; plot->n_traces && i < plot->traces[0].n_points; i++)
        if (plot->traces[0].y[i] > plot->y.min)
            return FALSE;
    return plot->n_traces > 0;
}

void qp_history_show(GtkWidget *view, QpReader *reader, const QpLayout *layout)
{
    g_autofree QpLoudnessPoint *points = g_new(QpLoudnessPoint, QP_LOUDNESS_HISTORY_POINTS);
    size_t n = qp_reader_loudness_history(reader, points, QP_LOUDNESS_HISTORY_POINTS);
    g_autofree double *values = g_new(double, 2 * n + 1);
    double offset = layout->relative ? layout->target_lufs : 0;
    for (size_t i = 0; i < n; i++) {
        values[i] = points[i].momentary_lufs - offset;
        values[n + i] = points[i].short_term_lufs - offset;
    }
    double unit_s;
    QpAxis time = time_axis(n, &unit_s);
    double step = 1 / (QP_LOUDNESS_POINTS_PER_S * unit_s);
    double first = (1 - (double)n) * step;
    const QpTrace traces[] = {
        {N_("Momentary"), NULL, values, n, first, step, QP_TRACE_FILLED,
         .colour = qp_faded(qp_theme.normal, 0.6)},
        {N_("Short-term"), NULL, values + n, n, first, step, QP_TRACE_LINE,
         .colour = qp_theme.caution},
    };
    const QpMarker target = {NAN, layout->target_lufs - offset, _("target")};
    const QpPlot plot = {
        time,          loudness_axis(layout), traces, G_N_ELEMENTS(traces), .markers = &target,
        .n_markers = 1};
    if (!is_blank(&plot) || !is_blank(qp_plot_view_get(view)))
        qp_plot_view_set(view, &plot);
}
