/* A survey's indications against time, as CSV. */
#include "report/meter_trace.h"

enum {
    DECIMALS = 4,
    TIME_DECIMALS = 6
};

void qp_survey_trace_heading(QpCsv *csv, const QpSurvey *survey)
{
    const QpSurveyRequest *request = &survey->request;
    qp_csv_text(csv, "time_s");
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < survey->source->n_channels; c++)
            qp_csv_heading(csv, request->types[t]->id, c);
    if (request->loudness) {
        qp_csv_text(csv, "momentary_lufs");
        qp_csv_text(csv, "short_term_lufs");
    }
    for (unsigned p = 0; p < qp_survey_n_pairs(survey); p++)
        qp_csv_heading(csv, "correlation", p);
    qp_csv_end_row(csv);
}

void qp_survey_trace_row(QpCsv *csv, const QpSurvey *survey, double time_s)
{
    const QpSurveyRequest *request = &survey->request;
    qp_csv_number(csv, time_s, TIME_DECIMALS);
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < survey->source->n_channels; c++)
            qp_csv_number(csv, qp_survey_reading(survey, t, c)->now_dbfs, DECIMALS);
    if (request->loudness) {
        qp_csv_number(csv, survey->snapshot.loudness.momentary_lufs, DECIMALS);
        qp_csv_number(csv, survey->snapshot.loudness.short_term_lufs, DECIMALS);
    }
    for (unsigned p = 0; p < qp_survey_n_pairs(survey); p++)
        qp_csv_number(csv, survey->snapshot.correlations[p].now, DECIMALS);
    qp_csv_end_row(csv);
}
