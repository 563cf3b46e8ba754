/* The analyser's traces as plots. */
#include "model/analyses/spectrum_plots.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/c_locale_text.h"
#include "report/spectrum_report.h"

enum {
    MOST_TRACES = 3 * QP_ANALYSER_CHANNELS /* mean, peak and reference */
};

/* By whether the unit is dBFS, dBu or assumed dBu, and whether it is a density. */
static const char *const units[3][2] = {
    {"dBFS", "dBFS/√Hz"}, {"dBu", "dBu/√Hz"}, {N_("dBu, assumed"), N_("dBu/√Hz, assumed")}};
static const char *const orders[] = {"1", "2", "3", "4", "5", "6", "7", "8", "9"};
static const double least_reach = 1e-9, least_percent_reach = 1e-4;

/* Readable both on the screen and on paper. */
static const QpColour channel_colours[] = {{0.29F, 0.62F, 0.93F, 1}, {0.91F, 0.62F, 0.2F, 1}};
static const QpColour reference_colours[] = {{0.6F, 0.63F, 0.67F, 1}, {0.74F, 0.5F, 0.86F, 1}};

static QpPlot *new_plot(void)
{
    QpPlot *plot = qp_plot_new();
    plot->traces = qp_plot_keep(plot, g_new(QpTrace, MOST_TRACES));
    plot->markers = qp_plot_keep(plot, g_new(QpMarker, G_N_ELEMENTS(orders)));
    plot->caption = "";
    return plot;
}

static void add_sentence(QpPlot *plot, char *sentence)
{
    const char *before = plot->caption;
    plot->caption = qp_plot_keep(
        plot, g_strconcat(before, *before ? " " : "", qp_plot_keep(plot, sentence), NULL));
}

static QpTrace *add_trace(QpPlot *plot, char *name, QpColour colour)
{
    QpTrace *trace = (QpTrace *)&plot->traces[plot->n_traces++];
    *trace = (QpTrace){.name = qp_plot_keep(plot, name), .colour = colour};
    return trace;
}

static void fill(QpPlot *plot, QpTrace *trace, const QpSpectrum *spectrum, QpSpectrumKind kind,
                 unsigned channel, const QpSpectrumLook *look, QpCalibration calibration)
{
    double offset_db =
        qp_level_from_dbfs(0, look->in_dbu ? QP_UNIT_DBU : QP_UNIT_DBFS, calibration).value;
    trace->y =
        qp_plot_keep(plot, qp_spectrum_scaled(spectrum, kind, channel, offset_db, look->per_hz));
    trace->n_points = spectrum->n_points;
    trace->x_first = trace->x_step = spectrum->bin_hz;
    double *hz = look->in_thirds ? qp_plot_keep(plot, g_new(double, spectrum->n_points)) : NULL;
    for (size_t i = 0; hz && i < spectrum->n_points; i++)
        hz[i] = qp_spectrum_hz(spectrum, i);
    trace->x = hz;
}

static void mark_harmonics(QpPlot *plot, const QpTrace *trace, const QpToneReading *reading)
{
    for (unsigned i = 0; i < MIN(reading->n_harmonics, G_N_ELEMENTS(orders) - 1); i++) {
        double hz = (i + 2) * reading->frequency_hz;
        size_t point = qp_trace_pick(trace, hz - trace->x_step, hz + trace->x_step);
        ((QpMarker *)plot->markers)[plot->n_markers++] =
            (QpMarker){qp_trace_x(trace, point), trace->y[point],
                       reading->harmonics[i].is_noise ? NULL : orders[i + 1]};
    }
}

static void add_peaks(QpPlot *plot, const QpAnalyserResult *result, const QpSpectrumLook *look)
{
    const QpSpectrum *spectrum = qp_shown_spectrum(result, look);
    for (unsigned c = 0; c < spectrum->n_channels; c++) {
        QpTrace *trace =
            add_trace(plot, QP_C_LOCALE_PRINTF(_("Peak %u"), result->first_channel + c + 1),
                      qp_faded(channel_colours[c], 0.5));
        fill(plot, trace, spectrum, QP_SPECTRUM_PEAK, c, look, result->calibrations[c]);
        trace->style = look->in_thirds ? QP_TRACE_POINTS : QP_TRACE_LINE;
    }
}

static void add_means(QpPlot *plot, const QpAnalyserResult *result, const QpSpectrumLook *look)
{
    const QpSpectrum *spectrum = qp_shown_spectrum(result, look);
    for (unsigned c = 0; c < spectrum->n_channels; c++) {
        QpTrace *trace =
            add_trace(plot, QP_C_LOCALE_PRINTF(_("Ch %u"), result->first_channel + c + 1),
                      qp_faded(channel_colours[c], c && !look->in_thirds ? 0.75 : 1));
        fill(plot, trace, spectrum, QP_SPECTRUM_MEAN, c, look, result->calibrations[c]);
        if (look->in_thirds)
            trace->style = spectrum->n_channels == 1 ? QP_TRACE_BARS : QP_TRACE_LEFT_BARS + c;
        else if (look->marks_harmonics && plot->n_markers == 0)
            mark_harmonics(plot, trace, &result->findings->readings[c]);
    }
}

static void add_reference(QpPlot *plot, const QpKeptSpectra *reference, const QpSpectrum *spectrum,
                          const QpSpectrumLook *look)
{
    for (unsigned c = 0; c < spectrum->n_channels; c++) {
        QpTrace *trace =
            add_trace(plot, QP_C_LOCALE_PRINTF(_("Ref %u"), reference->first_channel + c + 1),
                      reference_colours[c]);
        fill(plot, trace, spectrum, QP_SPECTRUM_MEAN, c, look, reference->calibrations[c]);
        trace->style = look->in_thirds ? QP_TRACE_DASHED : QP_TRACE_LINE;
    }
}

static void describe(QpPlot *plot, const QpAnalyserResult *result, const QpSpectrumLook *look,
                     const QpSpectrum *kept)
{
    const QpSpectrum *spectrum = qp_shown_spectrum(result, look);
    const QpTraces *traces = &result->findings->traces;
    add_sentence(plot, qp_spectrum_conditions(spectrum));
    if (!isnan(traces->from_s))
        add_sentence(plot, g_strdup_printf(_("The steady tone, from %.1f to %.1f s."),
                                           traces->from_s, traces->to_s));
    else if (result->status.is_file)
        add_sentence(plot, g_strdup(_("The whole file.")));
    if (look->in_thirds ? isnan(spectrum->levels_dbfs[0])
                        : spectrum->shape.n_record < look->n_wanted)
        add_sentence(plot, g_strdup(!result->status.is_file ? _("Still collecting audio.")
                                    : look->in_thirds       ? _("Too short for the lowest bands.")
                                                            : _("Too short for more points.")));
    if (kept && !look->in_thirds && !look->per_hz && kept->noise_hz != spectrum->noise_hz)
        add_sentence(plot, g_strdup_printf(_("The reference’s noise bandwidth is %.3g Hz."),
                                           kept->noise_hz));
}

static gboolean any_is_assumed(const QpSpectrum *spectrum, const QpCalibration *calibrations)
{
    gboolean is_assumed = FALSE;
    for (unsigned c = 0; spectrum && c < spectrum->n_channels; c++)
        is_assumed |= calibrations[c].is_assumed;
    return is_assumed;
}

static QpAxis frequency_axis(const QpSpectrum *spectrum, const QpSpectrumLook *look)
{
    double top_hz = spectrum ? spectrum->rate_hz / 2 : 24000;
    gboolean is_linear = look->is_linear && !look->in_thirds;
    return (QpAxis){look->in_thirds ? 17
                    : is_linear     ? 0
                                    : 10,
                    look->in_thirds ? 1.12 * top_hz : top_hz,
                    !is_linear,
                    N_("Frequency"),
                    "Hz",
                    look->in_thirds ? 1 : 2};
}

QpSpectrum *qp_shown_spectrum(const QpAnalyserResult *result, const QpSpectrumLook *look)
{
    if (!result->findings)
        return NULL;
    return look->in_thirds ? result->findings->traces.thirds : result->findings->traces.spectrum;
}

QpPlot *qp_analyser_spectrum_plot(const QpAnalyserResult *result, const QpSpectrumLook *look,
                                  const QpKeptSpectra *reference)
{
    QpPlot *plot = new_plot();
    const QpSpectrum *spectrum = qp_shown_spectrum(result, look);
    const QpSpectrum *kept = look->in_thirds ? reference->thirds : reference->spectrum;
    gboolean is_assumed = any_is_assumed(spectrum, result->calibrations) ||
                          any_is_assumed(kept, reference->calibrations);
    double top = look->in_dbu ? 30 : 10, depth = look->in_thirds && !look->per_hz ? 180 : 210;
    plot->x = frequency_axis(spectrum ? spectrum : kept, look);
    plot->y = (QpAxis){top - depth,
                       top,
                       FALSE,
                       look->per_hz ? N_("Density") : N_("Level"),
                       units[look->in_dbu ? 1 + is_assumed : 0][look->per_hz],
                       1};
    if (spectrum && look->in_thirds)
        add_means(plot, result, look);
    if (kept)
        add_reference(plot, reference, kept, look);
    if (spectrum && look->shows_peaks)
        add_peaks(plot, result, look);
    if (spectrum && !look->in_thirds)
        add_means(plot, result, look);
    if (spectrum)
        describe(plot, result, look, kept);
    return plot;
}

static const double *values_of(const QpWaveform *waveform, gboolean of_residual, unsigned channel)
{
    return (of_residual ? qp_waveform_residual : qp_waveform_signal)(waveform, channel);
}

static double reach_for(const QpWaveform *waveform, gboolean of_residual, double last_reach)
{
    double peak = 0;
    for (unsigned c = 0; c < waveform->n_channels; c++)
        for (size_t i = 0; i < waveform->n_points; i++)
            peak = fmax(peak, fabs(values_of(waveform, of_residual, c)[i]));
    if (last_reach > 0 && (peak == 0 || (peak <= last_reach && peak > last_reach / 4)))
        return last_reach;
    return peak > 0 ? qp_round_step(fmax(peak, least_reach)) : 1;
}

static void add_waveform(QpPlot *plot, const QpAnalyserResult *result, gboolean of_residual,
                         double factor)
{
    const QpWaveform *waveform = result->findings->traces.waveform;
    for (unsigned c = 0; c < waveform->n_channels; c++) {
        QpTrace *trace =
            add_trace(plot, QP_C_LOCALE_PRINTF(_("Ch %u"), result->first_channel + c + 1),
                      channel_colours[c]);
        double *y = qp_plot_keep(plot, g_new(double, waveform->n_points));
        for (size_t i = 0; i < waveform->n_points; i++)
            y[i] = factor * values_of(waveform, of_residual, c)[i];
        trace->y = y;
        trace->n_points = waveform->n_points;
        trace->x_first = 1000 * waveform->first_s;
        trace->x_step = 1000 * waveform->step_s;
    }
    add_sentence(plot, waveform->trigger < 0
                           ? g_strdup(_("Not triggered."))
                           : g_strdup_printf(_("Triggered as channel %u rises."),
                                             result->first_channel + waveform->trigger + 1));
    if (of_residual)
        add_sentence(plot, g_strdup(_("The residual is wideband, without the tone and the DC.")));
}

QpPlot *qp_analyser_waveform_plot(const QpAnalyserResult *result, gboolean of_residual,
                                  double *reach)
{
    QpPlot *plot = new_plot();
    const QpWaveform *waveform = result->findings ? result->findings->traces.waveform : NULL;
    *reach = waveform ? reach_for(waveform, of_residual, *reach) : 1;
    gboolean in_percent = *reach > least_percent_reach;
    double factor = in_percent ? 100 : 1e6;
    plot->x = (QpAxis){0, waveform ? 1000 * waveform->span_s : 20, FALSE, N_("Time"), "ms", 3};
    plot->y = (QpAxis){-factor * *reach, factor * *reach, FALSE,
                       of_residual ? N_("Residual") : N_("Signal"),
                       /* xgettext:no-c-format */
                       in_percent ? N_("% of full scale") : N_("ppm of full scale"), 3};
    if (waveform)
        add_waveform(plot, result, of_residual, factor);
    return plot;
}
