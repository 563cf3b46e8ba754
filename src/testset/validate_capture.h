/* Decides whether a take that came back can be trusted. */
#pragma once

#include "testset/session.h"

/** NULL, or why the session's take is spoilt. Sets `is_unsettled` if it only needs more time. */
char *qp_validate_capture(QpSession *session, gboolean *is_unsettled);
