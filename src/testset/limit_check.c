/* Holds results to limits. */
#include "testset/limit_check.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/c_locale_text.h"
#include "base/error.h"
#include "base/warning.h"
#include "testset/full_scale.h"
#include "testset/reference.h"

/* In rising order of weight. */
typedef enum {
    UNCHECKED,
    MET,
    NO_FIGURE,
    UNPROVEN, /* the figure is a bound, and the limit lies on its open side */
    MISSED_IN_NOISE,
    MISSED_NEAR_FLOOR,
    MISSED_IF_ANALOGUE,
    MISSED,
} Outcome;

static const char *const doubts[MISSED + 1] = {
    [UNPROVEN] =
        N_("That is only a bound, set by noise or the link's range: the equipment may meet "
           "the limit, but this run cannot show it."),
    [MISSED_IN_NOISE] = N_("Noise can move so faint a reading that far, so the equipment may meet "
                           "the limit. A longer “duration” would tell."),
    [MISSED_NEAR_FLOOR] =
        N_("That is within 10 dB of the bare interface, so the equipment alone may meet it."),
    [MISSED_IF_ANALOGUE] = N_("That is against the equipment's own full scale. Against the "
                              "recorder's it meets the limit: set “output” to say which is meant."),
};

typedef struct {
    Outcome outcome;
    unsigned channel;
    QpPoint point; /* its x is NAN for the value */
    double limit, excess;
} Check;

typedef struct {
    const QpMethod *method;
    const QpFinding *finding;
    unsigned channel;
    Check worst;
} Trial;

/* The true figure lies between these. */
typedef struct {
    double low, high;
} Span;

gboolean qp_limits_exist(const QpLimits *limits)
{
    return !isnan(limits->low) || !isnan(limits->high) || limits->low_mask.n_points > 0 ||
           limits->high_mask.n_points > 0;
}

double qp_mask_at(const QpMask *mask, const QpAbscissa *axis, gboolean is_low, double x)
{
    double level = NAN;
    for (unsigned i = 1; i < mask->n_points; i++) {
        double from = mask->x[i - 1], to = mask->x[i];
        if (x < from || x > to || from == to)
            continue;
        double share =
            axis->is_logarithmic ? log(x / from) / log(to / from) : (x - from) / (to - from);
        double here = mask->y[i - 1] + share * (mask->y[i] - mask->y[i - 1]);
        level = is_low ? fmax(level, here) : fmin(level, here);
    }
    return level;
}

gboolean qp_limits_cross(const QpLimits *limits, const QpMethod *method)
{
    const QpMask *masks[] = {&limits->low_mask, &limits->high_mask};
    for (size_t m = 0; m < G_N_ELEMENTS(masks); m++)
        for (unsigned i = 0; i < masks[m]->n_points; i++)
            if (qp_mask_at(masks[0], method->x, TRUE, masks[m]->x[i]) >
                qp_mask_at(masks[1], method->x, FALSE, masks[m]->x[i]))
                return TRUE;
    return limits->low > limits->high;
}

static Span span_of(const Trial *trial, QpPoint point)
{
    if (!point.is_bound)
        return (Span){point.y, point.y};
    if (qp_finding_is_two_sided(trial->finding, trial->method))
        return (Span){-fabs(point.y), fabs(point.y)};
    return trial->method->worst == QP_WORST_LOWEST ? (Span){point.y, INFINITY}
                                                   : (Span){-INFINITY, point.y};
}

static Outcome outcome_of(const Trial *trial, QpPoint point, double limit, gboolean is_low)
{
    if (isnan(point.y))
        return NO_FIGURE;
    Span span = span_of(trial, point);
    if (is_low ? span.low >= limit : span.high <= limit)
        return MET;
    if (is_low ? span.high >= limit : span.low <= limit)
        return UNPROVEN;
    if (fabs(point.y - limit) < qp_finding_doubt_db(trial->finding, point))
        return MISSED_IN_NOISE;
    gboolean may_be_higher = trial->method->worst == QP_WORST_LOWEST;
    return is_low == may_be_higher && qp_is_near_floor(trial->method, trial->finding, point)
               ? MISSED_NEAR_FLOOR
               : MISSED;
}

/* While `output` is unset, a limit must be met against either full scale. */
static void hold(Trial *trial, QpPoint point, double limit, gboolean is_low)
{
    if (isnan(limit))
        return;
    Outcome outcome = outcome_of(trial, point, limit, is_low);
    if (outcome == MET && trial->finding->warnings & QP_WARNING_LOOP_GAIN) {
        point.y += qp_full_scale_shift_db(trial->method, trial->finding);
        outcome = outcome_of(trial, point, limit, is_low) == MET ? MET : MISSED_IF_ANALOGUE;
    }
    double excess = is_low ? limit - point.y : point.y - limit;
    if (outcome > trial->worst.outcome ||
        (outcome == trial->worst.outcome && excess > trial->worst.excess))
        trial->worst = (Check){outcome, trial->channel, point, limit, excess};
}

/* A mask that no point lies under has not been met. */
static void hold_curve(Trial *trial, const QpMask *mask, gboolean is_low)
{
    gboolean is_reached = FALSE;
    for (unsigned i = 0; i < trial->finding->points->len; i++) {
        QpPoint point = g_array_index(trial->finding->points, QpPoint, i);
        double limit = qp_mask_at(mask, trial->method->x, is_low, point.x);
        is_reached |= !isnan(limit);
        hold(trial, point, limit, is_low);
    }
    if (mask->n_points > 0 && !is_reached)
        hold(trial, (QpPoint){NAN, NAN, FALSE}, mask->y[0], is_low);
}

/* The point that is furthest from zero tells nothing of the other side, so there all are held. */
static void hold_finding(Trial *trial, const QpLimits *limits)
{
    const QpMethod *method = trial->method;
    QpPoint value = qp_finding_value_point(trial->finding);
    hold(trial, value, limits->low, TRUE);
    hold(trial, value, limits->high, FALSE);
    if (!method->x)
        return;
    hold_curve(trial, &limits->low_mask, TRUE);
    hold_curve(trial, &limits->high_mask, FALSE);
    gboolean strays_both_ways = method->worst == QP_WORST_FURTHEST && !isnan(value.x);
    for (unsigned i = 0; strays_both_ways && i < trial->finding->points->len; i++) {
        QpPoint point = g_array_index(trial->finding->points, QpPoint, i);
        hold(trial, point, limits->low, TRUE);
        hold(trial, point, limits->high, FALSE);
    }
}

/* With more decimals than the default, if the figure would otherwise look the same as its limit. */
static char *describe(const QpMethod *method, const Check *check)
{
    int decimals = method->decimals;
    while (decimals < method->decimals + 4 && fabs(check->excess) < pow(10, -decimals))
        decimals++;
    g_autofree char *figure =
        g_strchomp(g_strdup_printf("%.*f %s", decimals, check->point.y, method->unit));
    if (isnan(check->point.x))
        return g_steal_pointer(&figure);
    return g_strchomp(g_strdup_printf(_("%s at %.5g %s"), figure, check->point.x, method->x->unit));
}

static char *explain(const QpMethod *method, const Check *check)
{
    if (check->outcome == NO_FIGURE)
        return g_strdup_printf(_("Channel %u has no figure to hold to the limit."),
                               check->channel + 1);
    g_autofree char *figure = describe(method, check);
    g_autofree char *limit = g_strchomp(g_strdup_printf("%g %s", check->limit, method->unit));
    g_autofree char *fact = g_strdup_printf(_("Channel %u reads %s, and the limit is %s."),
                                            check->channel + 1, figure, limit);
    const char *doubt = doubts[check->outcome] ? _(doubts[check->outcome]) : NULL;
    return g_strjoin(" ", fact, doubt, NULL);
}

void qp_result_judge(QpResult *result, const QpLimits *limits)
{
    result->limits = *limits;
    if (result->status == QP_INVALID || result->status == QP_SKIPPED)
        return;
    Trial trial = {.method = result->method};
    for (; trial.channel < result->n_channels; trial.channel++) {
        trial.finding = &result->channels[trial.channel];
        hold_finding(&trial, limits);
    }
    Outcome outcome = trial.worst.outcome;
    result->status = outcome == UNCHECKED ? QP_MEASURED : outcome == MET ? QP_PASS : QP_FAIL;
    g_free(result->reason);
    result->reason = outcome > MET ? QP_C_LOCALE_TEXT(explain(result->method, &trial.worst)) : NULL;
}

static const QpLimits *limits_for(const QpPlan *plan, const QpResultSet *result_set, unsigned index)
{
    const QpMethod *method = qp_result_set_result(result_set, index)->method;
    unsigned n_before = 0;
    for (unsigned i = 0; i < index; i++)
        n_before += qp_result_set_result(result_set, i)->method == method;
    for (unsigned i = 0; i < plan->steps->len; i++)
        if (qp_plan_step(plan, i)->method == method && n_before-- == 0)
            return &qp_plan_step(plan, i)->limits;
    return NULL;
}

/* The plan that was run stays, and the last one that gave limits follows it. */
static void name_limits(QpResultSet *result_set, const char *name)
{
    static const char between[] = " / ";
    if (!name)
        return;
    g_autofree char *run = g_steal_pointer(&result_set->plan);
    if (run && strstr(run, between))
        *strstr(run, between) = '\0';
    result_set->plan = g_strcmp0(run, name) == 0
                           ? g_strdup(name)
                           : QP_C_LOCALE_PRINTF(_("%s / limits of %s"), run ? run : "-", name);
}

unsigned qp_result_set_judge(QpResultSet *result_set, const QpPlan *plan)
{
    unsigned n_held = 0;
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpLimits *limits = limits_for(plan, result_set, i);
        qp_result_judge(qp_result_set_result(result_set, i), limits ? limits : &QP_NO_LIMITS);
        n_held += limits && qp_limits_exist(limits);
    }
    name_limits(result_set, plan->name);
    return n_held;
}

gboolean qp_result_set_set_limit(QpResultSet *result_set, const char *assignment, GError **error)
{
    g_autoptr(QpPlan) plan = qp_plan_new();
    for (unsigned i = 0; i < result_set->results->len; i++) {
        const QpResult *result = qp_result_set_result(result_set, i);
        QpPlanStep step = {result->method, .limits = result->limits};
        g_array_append_val(plan->steps, step);
    }
    if (!qp_plan_set(plan, assignment, error))
        return FALSE;
    for (unsigned i = 0; i < plan->steps->len; i++)
        if (plan->settings.given || qp_plan_step(plan, i)->settings.given)
            return qp_usage_error(error, _("“%s” is a setting, which needs a new run."),
                                  assignment);
    qp_result_set_judge(result_set, plan);
    return TRUE;
}
