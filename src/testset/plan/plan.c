/* A plan's steps, and the settings that each ends up with. */
#include "testset/plan/plan.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "testset/plan/keys.h"

QpPlan *qp_plan_new(void)
{
    QpPlan *plan = g_new0(QpPlan, 1);
    plan->steps = g_array_new(FALSE, FALSE, sizeof(QpPlanStep));
    return plan;
}

void qp_plan_free(QpPlan *plan)
{
    if (!plan)
        return;
    g_free(plan->name);
    g_free(plan->description);
    g_array_unref(plan->steps);
    g_free(plan);
}

gboolean qp_plan_add(QpPlan *plan, const char *name, GError **error)
{
    g_autoptr(GPtrArray) methods = g_ptr_array_new();
    if (!qp_methods_add(methods, name, error))
        return FALSE;
    if (plan->steps->len + methods->len > QP_MAX_PLAN_STEPS)
        return qp_usage_error(error, _("A plan has room for %d steps. Split it in two."),
                              QP_MAX_PLAN_STEPS);
    for (unsigned i = 0; i < methods->len; i++) {
        QpPlanStep step = {methods->pdata[i], .limits = QP_NO_LIMITS};
        g_array_append_val(plan->steps, step);
    }
    return TRUE;
}

static void forget(QpPlan *plan, guint32 settings)
{
    plan->settings.given &= ~settings;
    for (unsigned i = 0; i < plan->steps->len; i++)
        qp_plan_step(plan, i)->settings.given &= ~settings;
}

static gboolean set_everywhere(QpPlan *plan, const char *key, const char *value, GError **error)
{
    QpPlanSettings change = {0};
    if (!qp_plan_read_setting(&change, key, value, NULL, error))
        return FALSE;
    forget(plan, change.given);
    return qp_plan_read_setting(&plan->settings, key, value, NULL, error);
}

static gboolean set_for_method(QpPlan *plan, const char *name, const char *key, const char *value,
                               GError **error)
{
    g_autoptr(GPtrArray) methods = g_ptr_array_new();
    if (!qp_methods_add(methods, name, error))
        return FALSE;
    gboolean is_found = FALSE;
    for (unsigned i = 0; i < plan->steps->len; i++) {
        QpPlanStep *step = qp_plan_step(plan, i);
        if (!g_ptr_array_find(methods, step->method, NULL))
            continue;
        if (!qp_plan_read_step_key(step, methods->len > 1, key, value, error))
            return FALSE;
        is_found = TRUE;
    }
    return is_found || qp_usage_error(error, _("“%s” is not among the methods of this run."), name);
}

gboolean qp_plan_set(QpPlan *plan, const char *assignment, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(assignment, "=", 2);
    if (g_strv_length(sides) < 2)
        return qp_usage_error(error, _("Write KEY=VALUE, as in band-edge=15kHz, not “%s”."),
                              assignment);
    g_autofree char *name = qp_plan_word(sides[0]);
    char *dot = strchr(name, '.');
    if (!dot)
        return set_everywhere(plan, name, g_strstrip(sides[1]), error);
    *dot = '\0';
    return set_for_method(plan, name, dot + 1, g_strstrip(sides[1]), error);
}

/* Where a step's setting comes from, or NULL for the default value. */
static const QpPlanSettings *source_of(const QpPlan *plan, unsigned index, size_t setting)
{
    const QpPlanSettings *own = &qp_plan_step(plan, index)->settings;
    if (own->given >> setting & 1)
        return own;
    return plan->settings.given >> setting & 1 ? &plan->settings : NULL;
}

static size_t alignment_row(void)
{
    return (size_t)(qp_test_setting_find("alignment") - qp_test_settings);
}

gboolean qp_plan_fixes_alignment(const QpPlan *plan, unsigned index)
{
    return source_of(plan, index, alignment_row()) != NULL;
}

void qp_plan_drop_alignment(QpPlan *plan)
{
    forget(plan, 1U << alignment_row());
}

static QpTestSettings settings_of(const QpPlan *plan, unsigned index, double alignment_dbfs)
{
    QpTestSettings settings = qp_test_settings_default();
    settings.alignment_dbfs = alignment_dbfs;
    for (size_t i = 0; i < qp_n_test_settings; i++) {
        const QpTestSetting *setting = &qp_test_settings[i];
        const QpPlanSettings *source = source_of(plan, index, i);
        if (source)
            *qp_test_setting_at(&settings, setting) = qp_test_setting_of(&source->values, setting);
    }
    for (size_t i = 0; i < qp_n_test_settings; i++) {
        const QpTestSetting *setting = &qp_test_settings[i];
        const QpPlanSettings *source = source_of(plan, index, i);
        double *value = qp_test_setting_at(&settings, setting);
        if (source && source->relative >> i & 1)
            *value = fmin(*value + settings.alignment_dbfs, setting->high);
    }
    return settings;
}

QpRunItem *qp_plan_items(const QpPlan *plan, double alignment_dbfs)
{
    QpRunItem *items = g_new(QpRunItem, plan->steps->len);
    for (unsigned i = 0; i < plan->steps->len; i++)
        items[i] =
            (QpRunItem){qp_plan_step(plan, i)->method, settings_of(plan, i, alignment_dbfs), NULL};
    return items;
}
