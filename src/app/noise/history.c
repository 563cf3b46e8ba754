/* The plot of the noise since the reset. */
#include "app/noise/history.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/plot_view.h"
#include "base/c_locale_text.h"
#include "meter/scale.h"

static const double shortest_span_s = 15, longest_in_seconds_s = 240;
static const double lowest_foot_db = -150, resting_db = -50;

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

void qp_noise_history_show(GtkWidget *view, const QpNoiseReport *report, QpNoiseBand band)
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
