/* A survey's indications against time, as CSV. */
#pragma once

#include "engine/meter_run.h"
#include "report/csv.h"

void qp_meter_run_trace_heading(QpCsv *csv, const QpMeterRun *meter_run);

/** The indications of the survey's last snapshot. */
void qp_meter_run_trace_row(QpCsv *csv, const QpMeterRun *meter_run, double time_s);
