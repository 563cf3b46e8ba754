/* A plot that owns its traces, markers and words. */
#pragma once

#include <glib.h>

#include "draw/plot.h"

/** The theme is still borrowed. */
QpPlot *qp_plot_copy(const QpPlot *plot);

/** For a copy, or NULL. */
void qp_plot_free(QpPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpPlot, qp_plot_free)
