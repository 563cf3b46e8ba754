/* A survey's indications against time, as CSV. */
#include "report/meter_trace.h"

enum {
    DECIMALS = 4,
    TIME_DECIMALS = 6
};

void qp_meter_run_trace_heading(QpCsv *csv, const QpMeterRun *meter_run)
{
    const QpMeterRequest *request = &meter_run->request;
    qp_csv_text(csv, "time_s");
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < meter_run->source->n_channels; c++)
            qp_csv_heading(csv, request->types[t]->id, c);
    if (request->loudness) {
        qp_csv_text(csv, "momentary_lufs");
        qp_csv_text(csv, "short_term_lufs");
    }
    for (unsigned p = 0; p < qp_meter_run_n_pairs(meter_run); p++)
        qp_csv_heading(csv, "correlation", p);
    qp_csv_end_row(csv);
}

void qp_meter_run_trace_row(QpCsv *csv, const QpMeterRun *meter_run, double time_s)
{
    const QpMeterRequest *request = &meter_run->request;
    qp_csv_number(csv, time_s, TIME_DECIMALS);
    for (unsigned t = 0; t < request->n_types; t++)
        for (unsigned c = 0; c < meter_run->source->n_channels; c++)
            qp_csv_number(csv, qp_meter_run_reading(meter_run, t, c)->now_dbfs, DECIMALS);
    if (request->loudness) {
        qp_csv_number(csv, meter_run->snapshot.loudness.momentary_lufs, DECIMALS);
        qp_csv_number(csv, meter_run->snapshot.loudness.short_term_lufs, DECIMALS);
    }
    for (unsigned p = 0; p < qp_meter_run_n_pairs(meter_run); p++)
        qp_csv_number(csv, meter_run->snapshot.correlations[p].now, DECIMALS);
    qp_csv_end_row(csv);
}
