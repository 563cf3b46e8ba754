/* A finished survey's readings, laid out for the window or as text. */
#pragma once

#include <gtk/gtk.h>

#include "engine/meter_run.h"

/** It keeps no pointer to the survey. */
GtkWidget *qp_file_sheet_new(const QpMeterRun *meter_run, double alignment_dbfs);

/** The file's name, the warnings, and the tables that `quasipeak-cli meter` prints. */
char *qp_file_sheet_text(const QpMeterRun *meter_run, const char *name, double alignment_dbfs);
