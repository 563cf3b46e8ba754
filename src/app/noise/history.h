/* The plot of the noise since the reset. */
#pragma once

#include <gtk/gtk.h>

#include "report/noise_report.h"

/** `view` is a plot view. */
void qp_noise_history_show(GtkWidget *view, const QpNoiseReport *report, QpNoiseBand band);
