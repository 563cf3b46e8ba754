/* A record as one rectangular table of comma-separated values. docs/results.md has its columns. */
#pragma once

#include <stdio.h>

#include "testset/result_set.h"

void qp_record_write_csv(const QpRecord *record, FILE *stream);
