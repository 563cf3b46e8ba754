/* A circuit's noise in the units of ITU-T J.16, as a table, sentences and JSON. */
#pragma once

#include "analysis/noise/meter.h"
#include "meter/levels.h"
#include "report/json.h"
#include "report/table.h"

/** Everything is borrowed. */
typedef struct {
    const QpNoise *noise;
    const QpCalibration *calibrations; /* one for each of its channels */
    unsigned first_channel;            /* the number of the first in its source, from 0 */
} QpNoiseReport;

/** The whole is too wide for a terminal. */
typedef enum {
    QP_NOISE_READINGS = 1 << 0, /* now, highest and typical */
    QP_NOISE_DERIVED = 1 << 1,  /* the typical reading in other units, and signal to noise */
    QP_NOISE_WHOLE = QP_NOISE_READINGS | QP_NOISE_DERIVED,
} QpNoiseColumns;

/** "dBq0ps" or "dBq0s", and a level in that unit. */
const char *qp_noise_band_unit(QpNoiseBand band);
double qp_noise_report_reading(const QpNoiseReport *report, unsigned channel, double level_dbfs);

/** A heading, then a row for each channel in each band whose bit is set in `bands`. */
QpTable *qp_noise_table(const QpNoiseReport *report, unsigned bands, QpNoiseColumns columns);

/** A sentence for each reason why a reading is not a circuit's noise. */
GStrv qp_noise_cautions(const QpNoiseReport *report);

/** Adds one band of one channel to an open object. */
void qp_noise_add_json(JsonBuilder *json, const QpNoiseReport *report, unsigned channel,
                       QpNoiseBand band);
