/* A verification's certificate. It is built with the drawing library. Any thread may call it. */
#pragma once

#include "report/document/document.h"
#include "verify/verification.h"

/** Writes PDF or HTML by the extension, in any letter case, replacing atomically. */
gboolean qp_certificate_write(const QpVerification *verification, const char *path, GError **error);

/** For use before a run, as qp_result_set_check_report(). */
gboolean qp_certificate_check_path(const char *path, GError **error);
