/* A result set as a file. It is built with the drawing library. Any thread may call it. */
#pragma once

#include "report/document/document.h"
#include "testset/result_set.h"

QpDocument *qp_result_set_document(const QpResultSet *result_set);

/** Writes PDF, HTML, CSV or JSON by the extension, in any letter case, replacing atomically. */
gboolean qp_result_set_report(const QpResultSet *result_set, const char *path, GError **error);

/**
 * For use before a run; it leaves nothing behind. An unknown extension is a QP_ERROR_USAGE, and a
 * place that cannot be written a QP_ERROR_FILE.
 */
gboolean qp_result_set_check_report(const char *path, GError **error);
