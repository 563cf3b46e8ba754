/* Takes a saved run of the bare interface out of results (IEC 61606-3 §5.6.3.4). */
#pragma once

#include "testset/result_set.h"

/** Fails, with the reason, unless the reference can serve a run of this format at all. */
gboolean qp_reference_check(const QpResultSet *reference, unsigned rate_hz, unsigned n_channels,
                            unsigned bits, GError **error);

/**
 * Corrects the result or gives it its floor, as its method's QpReferenceUse says. `run` holds the
 * results before it. Returns NULL, or why the reference was left out and the result is unchanged.
 */
char *qp_reference_apply(const QpResultSet *reference, const QpResultSet *run, QpResult *result);

/** The value as a point. Its x is NAN unless the value is one of the curve's points. */
QpPoint qp_finding_value_point(const QpFinding *finding);

/** Whether the point, or with an x of NAN the value, is within 10 dB of the finding's floor. */
gboolean qp_is_near_floor(const QpMethod *method, const QpFinding *finding, QpPoint point);
