/* The analyser's traces as plots. */
#pragma once

#include "draw/plot.h"
#include "model/analyses/spectrum.h"

/** Spectra that are kept for comparison, with the calibrations that they had. */
typedef struct {
    QpSpectrum *spectrum, *thirds; /* NULL for none */
    unsigned first_channel;
    QpCalibration calibrations[QP_ANALYSER_CHANNELS];
} QpKeptSpectra;

typedef struct {
    gboolean in_thirds, in_dbu, per_hz, is_linear;
    gboolean shows_peaks, marks_harmonics;
    unsigned n_wanted; /* the points that were asked for */
} QpSpectrumLook;

/** The one that a look shows; borrowed, and NULL if there is none. */
QpSpectrum *qp_shown_spectrum(const QpAnalyserResult *result, const QpSpectrumLook *look);

/** Each has its conditions as its caption, and has axes even where there is nothing to show. */
QpPlot *qp_analyser_spectrum_plot(const QpAnalyserResult *result, const QpSpectrumLook *look,
                                  const QpKeptSpectra *reference);

/** `reach` is how far the upright axis went last time, or 0. It changes only when it must. */
QpPlot *qp_analyser_waveform_plot(const QpAnalyserResult *result, gboolean of_residual,
                                  double *reach);
