/* A result set in words and tables: translated plain text. */
#pragma once

#include "report/table.h"
#include "testset/result_set.h"

enum {
    QP_SUMMARY_CHANNELS = 4
};

/** "Pass", "Fail", "Inconclusive", "Measured, with no limits" or "Nothing measured". */
const char *qp_result_set_verdict_text(const QpResultSet *result_set);

/** "12 passed, 1 failed, 3 skipped.", and a sentence on anything that the run left undone. */
char *qp_result_set_tally_text(const QpResultSet *result_set);

/**
 * A header, then a row for each result: clause, name, each channel's value, unit, limits, floor,
 * warnings and status. Above QP_SUMMARY_CHANNELS it gives the lowest and the highest channel.
 * Columns that no result fills are left out.
 */
QpTable *qp_result_set_summary_table(const QpResultSet *result_set);

/** Reasons and warnings in sentences, for the results that have any. NULL if none has. */
QpTable *qp_result_set_remarks_table(const QpResultSet *result_set);

/**
 * The details and floors of up to `n` channels (32 at most) from `first`, which counts from 0, and
 * with `with_values` every value too. NULL if there are none.
 */
QpTable *qp_result_set_figures_table(const QpResultSet *result_set, unsigned first, unsigned n,
                                     gboolean with_values);

/** "2024-03-01 00:30:00 UTC"; or what the result set has, if that is no date; or NULL. */
char *qp_result_set_date_text(const QpResultSet *result_set);

/** Names and values, with no header. The first `n_text_rows` may hold the user's own words. */
QpTable *qp_result_set_conditions_table(const QpResultSet *result_set, unsigned *n_text_rows);

/** How each result that has values was measured. NULL if none has. */
QpTable *qp_result_set_methods_table(const QpResultSet *result_set);

/** How a result was measured, and those of its settings that differ from `common`. */
char *qp_result_method_text(const QpResult *result, const QpTestSettings *common);
