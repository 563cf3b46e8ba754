/* A plan: methods in their order, with their settings and limits. docs/reference/plans.md has its
 * file. */
#pragma once

#include "testset/result.h"
#include "testset/run.h"

enum {
    QP_PLAN_VERSION = 1,
    QP_MAX_PLAN_STEPS = 256
};

/** Bit i stands for qp_test_settings[i]. */
typedef struct {
    QpTestSettings values;
    guint32 given;
    guint32 relative; /* a level in dBu0s, which follows the alignment level */
} QpPlanSettings;

typedef struct {
    const QpMethod *method;
    QpPlanSettings settings; /* these outweigh the plan's */
    QpLimits limits;
} QpPlanStep;

typedef struct {
    char *name;        /* may be NULL */
    char *description; /* may be NULL */
    QpPlanSettings settings;
    GArray *steps; /* of QpPlanStep */
} QpPlan;

typedef struct {
    const char *id;    /* "quick" */
    const char *title; /* these two are for gettext */
    const char *summary;
} QpShippedPlan;

extern const QpShippedPlan qp_shipped_plans[];
extern const size_t qp_n_shipped_plans;

/** With no steps. */
QpPlan *qp_plan_new(void);
void qp_plan_free(QpPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpPlan, qp_plan_free)

/**
 * A shipped plan by its id, or else a file. A usage error lists the mistakes, each on a line of its
 * own with its line's number.
 */
QpPlan *qp_plan_open(const char *name, GError **error);

/** The same for UTF-8 with "\n" line ends. `name` is the plan's, unless the text gives one. */
QpPlan *qp_plan_parse(const char *text, const char *name, GError **error);

/** The file of a shipped plan, for a user to copy and edit. NULL if there is none of that id. */
const char *qp_shipped_plan_text(const char *id);

/** Adds the steps that qp_methods_add() gives for the name. */
gboolean qp_plan_add(QpPlan *plan, const char *name, GError **error);

/**
 * "KEY=VALUE" changes a setting in every step. "METHOD.KEY=VALUE" changes a setting or a limit in
 * the steps of one method.
 */
gboolean qp_plan_set(QpPlan *plan, const char *assignment, GError **error);

static inline QpPlanStep *qp_plan_step(const QpPlan *plan, unsigned index)
{
    return &g_array_index(plan->steps, QpPlanStep, index);
}

/** Whether the plan itself gives a step its alignment level. */
gboolean qp_plan_fixes_alignment(const QpPlan *plan, unsigned index);

/** Leaves the alignment level to the ports, whatever the plan said. */
void qp_plan_drop_alignment(QpPlan *plan);

/** One for each step; free them with g_free(). `alignment_dbfs` holds where the plan gives none. */
QpRunItem *qp_plan_items(const QpPlan *plan, double alignment_dbfs);
