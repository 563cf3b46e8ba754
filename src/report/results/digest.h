/* What every form of report draws from a record. */
#pragma once

#include "testset/result_set.h"

typedef struct {
    const char *key;  /* in JSON and CSV */
    const char *name; /* for gettext */
    glong offset;     /* of a string in QpResultSet */
} QpResultSetText;

extern const QpResultSetText qp_result_set_texts[];
extern const size_t qp_n_record_texts;

/** By its row in that table. May be NULL. */
const char *qp_result_set_text(const QpResultSet *result_set, size_t row);

/**
 * QP_FAIL if any result failed; otherwise QP_INVALID if any is invalid or the run is incomplete;
 * otherwise the first of QP_PASS, QP_MEASURED and QP_SKIPPED that any result has.
 */
QpStatus qp_result_set_verdict(const QpResultSet *result_set);

/** Each setting as most of the results have it. */
QpTestSettings qp_result_set_common_settings(const QpResultSet *result_set);

/** The channel, from 0, whose value is the worst by this measure; 0 if none has a value. */
unsigned qp_result_worst_channel(const QpResult *result, QpWorst worst);

/** The QpWarning bits of all channels. */
unsigned qp_result_warnings(const QpResult *result);
