/* A record laid out as a report. It is built with the drawing library. */
#pragma once

#include "report/document/document.h"
#include "testset/result_set.h"

QpDocument *qp_result_set_document(const QpResultSet *result_set);
