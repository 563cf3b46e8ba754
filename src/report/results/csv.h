/* A record as one rectangular table of comma-separated values. docs/reference/results.md has its
 * columns. */
#pragma once

#include <stdio.h>

#include "testset/result_set.h"

void qp_result_set_write_csv(const QpResultSet *result_set, FILE *stream);
