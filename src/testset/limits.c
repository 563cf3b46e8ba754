/* The limits that a result is held to. */
#include "testset/limits.h"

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
