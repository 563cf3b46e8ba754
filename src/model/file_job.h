/* Measures a sound file on a worker thread. Call everything here from the main thread. */
#pragma once

#include <gio/gio.h>

#include "engine/meter_run.h"

#define QP_TYPE_FILE_JOB (qp_file_job_get_type())
G_DECLARE_FINAL_TYPE(QpFileJob, qp_file_job, QP, FILE_JOB, GObject)

/** Emits "ended" once, with a survey or an error, unless it is cancelled first. */
QpFileJob *qp_file_job_start(GFile *file);
void qp_file_job_cancel(QpFileJob *self);

/** The audio that has been measured so far, and the file's length: 0 while that is not known. */
double qp_file_job_done_s(QpFileJob *self);
double qp_file_job_total_s(QpFileJob *self);

/** After "ended", exactly one of the two is not NULL. Both belong to the job. */
const QpMeterRun *qp_file_job_meter_run(QpFileJob *self);
const GError *qp_file_job_error(QpFileJob *self);
