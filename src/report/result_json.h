/* A test-set result as JSON. */
#pragma once

#include "report/json.h"
#include "testset/result.h"

/** Adds one object to an open array. */
void qp_result_add_json(JsonBuilder *json, const QpResult *result);
