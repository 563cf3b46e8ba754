/* A verification in words, tables and JSON. */
#pragma once

#include "report/json.h"
#include "report/table.h"
#include "verify/verification.h"

enum {
    QP_CHECK_NAME_COLUMN = 2
};

/** "Passed", "Failed" or "Not finished", translated. */
const char *qp_verification_verdict_text(const QpVerification *verification);

/** "40 passed, 1 failed, 2 left out": of one table, or with NULL of all. */
char *qp_verification_tally_text(const QpVerification *verification, const QpProcedures *table);

/** A header, then a row for each of the table's checks in order. The verdict is the last cell. */
QpTable *qp_verification_table(const QpVerification *verification, const QpProcedures *procedures);

/** Translated sentences: what the marks on the limits mean, and what a run cannot show. */
const char *qp_verification_legend(void);
const char *qp_verification_scope(void);

/** Adds members to an open object. */
void qp_verification_add_json(JsonBuilder *json, const QpVerification *verification);
