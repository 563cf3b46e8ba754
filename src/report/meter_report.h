/* A meter run: its result as tables and JSON, and its indications against time as CSV. */
#pragma once

#include "engine/meter_run.h"
#include "report/csv.h"
#include "report/json.h"
#include "report/noise_report.h"
#include "report/table.h"

/** "1 L", or "7" for a channel that has no role. */
char *qp_channel_name(const QpSource *source, unsigned channel);

/** What a level reads on a type's own scale: "+3.0 vu". */
char *qp_format_reading(const QpMeterType *type, double level_dbfs, double alignment_dbfs);

/** A row for each channel and type; NULL for none. Noise has a table of its own. */
QpTable *qp_meter_run_channel_table(const QpMeterRun *run, double alignment_dbfs);

/** The length, the rate, loudness and correlation, as rows of a name and a value. */
QpTable *qp_meter_run_programme_table(const QpMeterRun *run);

/** Adds the members that `quasipeak-cli meter` prints to an open object. `noise` is read only if
 * the meter run runs a noise meter, and may be NULL. */
void qp_meter_run_add_json(JsonBuilder *json, const QpMeterRun *run, double alignment_dbfs,
                           const QpNoiseReport *noise);

void qp_meter_run_trace_heading(QpCsv *csv, const QpMeterRun *run);

/** The indications of the meter run's last snapshot. */
void qp_meter_run_trace_row(QpCsv *csv, const QpMeterRun *run, double time_s);
