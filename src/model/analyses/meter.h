/* Every meter's readings of a whole sound file. */
#pragma once

#include "engine/analysis_thread.h"
#include "engine/meter_run.h"

/** For all the channels of a file. Its result is a finished QpMeterRun. */
extern const QpAnalysis qp_meter_analysis;

char *qp_alignment_sentence(double alignment_dbfs);

/** The file's name, the warnings, and the tables that `quasipeak-cli meter` prints. */
char *qp_meter_run_text(const QpMeterRun *run, const char *name, double alignment_dbfs);
