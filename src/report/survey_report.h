/* The result of a finished survey, as tables and as JSON. */
#pragma once

#include <json-glib/json-glib.h>

#include "engine/survey.h"
#include "report/table.h"

/** A row for each channel and meter type; NULL if no type was asked for. */
QpTable *qp_survey_channel_table(const QpSurvey *survey, double alignment_dbfs);

/** The length, the rate, loudness and correlation, as rows of a name and a value. */
QpTable *qp_survey_programme_table(const QpSurvey *survey);

/** Adds the members that `quasipeak-cli meter` prints to an open object. */
void qp_survey_add_json(JsonBuilder *json, const QpSurvey *survey, double alignment_dbfs);
