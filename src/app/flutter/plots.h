/* The deviation against time, against rate, and against the angle of a turntable. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/flutter/measurement.h"

typedef struct {
    GtkWidget *time, *spectrum, *polar; /* for the owner to place */
    double time_range, spectrum_range, polar_range;
} QpFlutterPlots;

QpFlutterPlots qp_flutter_plots_new(void);

/** With a NULL picture they are empty. `span_s` is 0 for a file, which is shown whole.
 * The caption goes under an exported picture. */
void qp_flutter_plots_show(QpFlutterPlots *plots, const QpFlutterPicture *picture, double span_s,
                           double rpm, const char *caption);
