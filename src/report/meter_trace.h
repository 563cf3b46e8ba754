/* A survey's indications against time, as CSV. */
#pragma once

#include "engine/meter_run.h"
#include "report/csv.h"

void qp_survey_trace_heading(QpCsv *csv, const QpSurvey *survey);

/** The indications of the survey's last snapshot. */
void qp_survey_trace_row(QpCsv *csv, const QpSurvey *survey, double time_s);
