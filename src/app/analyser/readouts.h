/* The analyser's figures, under the band, weighting and notch that they were made with. */
#pragma once

#include <gtk/gtk.h>

#include "model/analyses/spectrum.h"

/** Its menu changes the settings that the next function reads. */
GtkWidget *qp_readouts_new(GSettings *settings);
QpToneSettings qp_readouts_settings(GSettings *settings);

void qp_readouts_show(GtkWidget *readouts, const QpAnalyserResult *result,
                      const QpToneSettings *settings);
