/* Levels and calibrations as people read and type them. */
#pragma once

#include "engine/calibration_file.h"
#include "meter/levels.h"
#include "report/json.h"
#include "report/table.h"

/** "dBFS", "dBu", "dBu0s" or "V". */
const char *qp_level_unit_symbol(QpLevelUnit unit);

/**
 * Reads "-18", "+4dBu", "−3,5 dBu0s", "775mV" and the like, in any letter case; dBu0, dBV and µV
 * too. A bare number is in `default_unit`. With QP_N_LEVEL_UNITS for that, it is refused.
 */
gboolean qp_parse_level(const char *text, QpLevelUnit default_unit, QpLevel *level, GError **error);

/** The same for an analogue level, which needs its unit, and cannot be in dBFS. */
gboolean qp_parse_analogue_level(const char *text, QpLevel *level, GError **error);

/** The same for an absolute level, which cannot be in dBu0s either. */
gboolean qp_parse_voltmeter_reading(const char *text, QpLevel *level, GError **error);

/** "-18.0 dBFS", "+4.0 dBu" or "775.0 mV". Volts have four digits whatever `decimals` is. */
char *qp_format_level(QpLevel level, int decimals);

/** `level_dbfs` in another unit, with "(assumed)" after it where that is so. */
char *qp_format_level_as(double level_dbfs, QpLevelUnit unit, QpCalibration calibration,
                         int decimals);

/** "Full scale +18.00 dBu (assumed), 0.00 dBr". */
char *qp_format_calibration(QpCalibration calibration);

/** "-18.00 dBFS = +4.00 dBu = 1.228 V = 0.00 dBu0s", marked where it is assumed. */
char *qp_format_level_in_all_units(double level_dbfs, QpCalibration calibration);

/** Add to an open object: "full_scale_dbu", "relative_dbr" and "assumed"... */
void qp_calibration_add_json(JsonBuilder *json, QpCalibration calibration);

/** ...and, before those, "level_dbfs", "level_dbu", "level_dbu0s" and "level_volts". */
void qp_level_add_json(JsonBuilder *json, double level_dbfs, QpCalibration calibration);

/** Of an array of QpCalibratedPort. NULL if there are none. */
QpTable *qp_calibrated_ports_table(const GArray *ports);

/** Adds the member "ports" to an open object. */
void qp_calibrated_ports_add_json(JsonBuilder *json, const GArray *ports);
