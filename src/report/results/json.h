/* A record as JSON, and its file. docs/results.md describes the format. Any thread may call. */
#pragma once

#include "report/json.h"
#include "testset/result_set.h"

#define QP_RESULTS_FORMAT "quasipeak-results"

enum {
    QP_RESULTS_VERSION = 1
};

/** Adds the record's members to an open object. */
void qp_record_add_json(JsonBuilder *json, const QpRecord *record);

/** The whole file, with its last line break. */
char *qp_record_to_json(const QpRecord *record);

/** NULL for a file that is damaged, too large, newer or of another kind. The error says which. */
QpRecord *qp_record_load(const char *path, GError **error);
