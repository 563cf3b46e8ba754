/* Decides whether a take that came back can be trusted. */
#pragma once

#include "testset/session.h"

/** NULL, or why the session's take is invalid. Sets `is_unsettled` if it only needs more time. */
char *qp_validate_capture(QpSession *session, gboolean *is_unsettled);

/** The part of that which goes by its marks and the pitch of its tones. NULL, or why the take is
 * invalid. Sets the session's latency and its clock offset. */
char *qp_validate_timing(QpSession *session);
