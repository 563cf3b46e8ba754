/* A meter run as bar graphs in the terminal. */
#pragma once

#include "cli/screen.h"
#include "engine/meter_run.h"

/** Draws the meter run's last snapshot. Bars that do not fit are left out, and counted. */
void qp_bars_draw(QpScreen *screen, const QpMeterRun *run, const char *title,
                  double alignment_dbfs);
