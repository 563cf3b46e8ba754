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

/**
 * Fails if a report cannot be written, or if any file would be written twice or over an input.
 * `written` are the other outputs. Both lists may have NULL among their paths.
 */
gboolean qp_test_check_paths(const QpTestOutput *output, const char *const *written,
                             size_t n_written, const char *const *read, size_t n_read,
                             GError **error);

/** Writes the reports, prints the result set, and says what was not in order. */
QpExit qp_test_deliver(const QpTestOutput *output, const QpResultSet *result_set);
