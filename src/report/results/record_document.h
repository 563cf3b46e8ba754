/* A record laid out as a report. It is built with the drawing library. */
#pragma once

#include "report/document/document.h"
#include "testset/record.h"

QpDocument *qp_record_document(const QpRecord *record);
