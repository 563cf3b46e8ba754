/* A sound file's readings, laid out for the window. */
#pragma once

#include <gtk/gtk.h>

#include "engine/meter_run.h"

/** It keeps no pointer to the run. */
GtkWidget *qp_file_sheet_new(const QpMeterRun *meter_run, double alignment_dbfs);
