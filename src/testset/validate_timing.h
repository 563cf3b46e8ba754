/* Decides whether a take kept its time, from its marks and from the pitch of its tones. */
#pragma once

#include "testset/session.h"

/** NULL, or why the take is spoilt. Sets the session's latency and its clock offset. */
char *qp_validate_timing(QpSession *session);
