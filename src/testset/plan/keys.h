/* The keys of a plan and their values, as they are typed. For the plan's own files. */
#pragma once

#include "testset/plan/plan.h"

/** A key or a method in lower case, with "-" for each space or underscore within it. */
char *qp_plan_word(const char *typed);

/** `others` are the further keys that could have been meant, then NULL; or it is NULL. */
gboolean qp_plan_read_setting(QpPlanSettings *settings, const char *key, const char *value,
                              const char *const *others, GError **error);

/** A setting or a limit. A step that was named as one of a group takes no limit. */
gboolean qp_plan_read_step_key(QpPlanStep *step, gboolean is_of_group, const char *key,
                               const char *value, GError **error);
