/* Holds results to limits. */
#pragma once

#include "testset/plan/plan.h"
#include "testset/result_set.h"

/**
 * Gives the result these limits in place of any that it had, and the status that follows. A failure
 * has a reason, which says so if the figure is only a bound and the truth may yet meet the limit.
 * With no limits, the result is `measured`. An invalid or a skipped one stays so.
 */
void qp_result_judge(QpResult *result, const QpLimits *limits);

/**
 * Holds each result to the plan's limits for its method, the second to the second step and so on,
 * or to none. The result set's `plan` says so. Returns how many got limits.
 */
unsigned qp_result_set_judge(QpResultSet *result_set, const QpPlan *plan);

/** Changes one limit, given as "METHOD.KEY=VALUE", and judges again. A setting is refused. */
gboolean qp_result_set_set_limit(QpResultSet *result_set, const char *assignment, GError **error);

/** Whether there is any limit at all. */
gboolean qp_limits_exist(const QpLimits *limits);

/** Whether a lower limit lies above an upper one anywhere. */
gboolean qp_limits_cross(const QpLimits *limits, const QpMethod *method);

/** The mask's level at x, or NAN beyond its ends. At a step it is the side that asks for more. */
double qp_mask_at(const QpMask *mask, const QpAbscissa *axis, gboolean is_low, double x);
