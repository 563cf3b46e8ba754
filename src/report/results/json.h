/* A record as JSON, and its file. docs/reference/results.md describes the format. Any thread may
 * call. */
#pragma once

#include "report/json.h"
#include "testset/result_set.h"

#define QP_RESULTS_FORMAT "quasipeak-results"

enum {
    QP_RESULTS_VERSION = 1
};

/** Adds the record's members to an open object. */
void qp_result_set_add_json(JsonBuilder *json, const QpResultSet *result_set);

/** The whole file, with its last line break. */
char *qp_result_set_to_json(const QpResultSet *result_set);

/** NULL for a file that is damaged, too large, newer or of another kind. The error says which. */
QpResultSet *qp_result_set_load(const char *path, GError **error);
