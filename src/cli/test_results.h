/* What `test` prints and writes. */
#pragma once

#include "cli/commands.h"
#include "testset/result_set.h"

typedef struct {
    const char *const *reports; /* may be NULL */
    gboolean json;
} QpTestOutput;

/** The methods, the settings and the shipped plans. */
void qp_test_print_list(gboolean json);

/** Writes the reports, prints the result set, and says what was not in order. */
QpExit qp_test_deliver(const QpTestOutput *output, const QpResultSet *result_set);
