/* The deviation on a needle, and against time, rate and the angle of a turntable. */
#pragma once

#include <adwaita.h>

#include "analysis/flutter/measurement.h"
#include "draw/needle.h"

typedef struct {
    AdwBin *dial;                       /* holds the needle of Method 2 */
    GtkWidget *time, *spectrum, *polar; /* plot views, which the owner makes */
    QpLinearScale face;
    double dial_range, time_range, spectrum_range, polar_range;
} QpFlutterPlots;

/** With a NULL picture they are empty. `span_s` is 0 for a file, which is shown whole.
 * The caption goes under an exported picture. */
void qp_flutter_plots_show(QpFlutterPlots *plots, const QpFlutterPicture *picture, double span_s,
                           double rpm, const char *caption);

/** The range follows `highest_percent`. With either NAN, the needle rests. */
void qp_flutter_plots_move_needle(QpFlutterPlots *plots, double percent, double highest_percent);
