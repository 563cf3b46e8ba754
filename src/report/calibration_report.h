/* Arrays of QpCalibratedPort, as a table and as JSON. */
#pragma once

#include "engine/calibration_file.h"
#include "report/json.h"
#include "report/table.h"

/** NULL if there are none. */
QpTable *qp_calibrated_ports_table(const GArray *ports);

/** Adds the member "ports" to an open object. */
void qp_calibrated_ports_add_json(JsonBuilder *json, const GArray *ports);
