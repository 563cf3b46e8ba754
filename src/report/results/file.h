/* A result set's files, JSON and CSV. docs/reference/results.md describes them. Any thread. */
#pragma once

#include <stdio.h>

#include "report/json.h"
#include "testset/result_set.h"

#define QP_RESULTS_FORMAT "quasipeak-results"

enum {
    QP_RESULTS_VERSION = 1
};

/** Adds the result set's members to an open object. */
void qp_result_set_add_json(JsonBuilder *json, const QpResultSet *result_set);

/** The whole file, with its last line break. */
char *qp_result_set_to_json(const QpResultSet *result_set);

/** Replaces the file atomically. */
gboolean qp_result_set_save(const QpResultSet *result_set, const char *path, GError **error);

/** NULL for a file that is damaged, too large, newer or of another kind. The error says which. */
QpResultSet *qp_result_set_load(const char *path, GError **error);

/** One rectangular table, whose columns the same page describes. */
void qp_result_set_write_csv(const QpResultSet *result_set, FILE *stream);
