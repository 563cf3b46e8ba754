/* Wow against the angle of a turntable. */
#include "analysis/flutter/polar.h"

#include <math.h>

enum {
    POINTS_PER_MARK = 8
};

void qp_groove_add(QpGroove *groove, const QpFlutterPoint *points, const double *wows,
                   size_t n_points)
{
    if (n_points <= groove->n_points)
        return;
    groove->n_points = n_points;
    groove->n_marks = 0;
    size_t first = n_points - MIN(n_points, (size_t)QP_GROOVE_MARKS * POINTS_PER_MARK);
    for (size_t i = first; i < n_points; i += POINTS_PER_MARK) {
        if (points[i].flags & QP_POINT_SETTLING)
            continue;
        groove->cycles[groove->n_marks] = points[i].cycles;
        groove->wow[groove->n_marks++] = points[i].flags & QP_POINT_SHAKEN ? NAN : wows[i];
    }
}

static void average(QpTurns *turns)
{
    for (size_t step = 0; step < QP_TURN_STEPS; step++) {
        double sum = 0, n = 0;
        for (size_t turn = 0; turn < turns->n_turns; turn++)
            if (!isnan(turns->turns[turn][step])) {
                sum += turns->turns[turn][step];
                n++;
            }
        turns->mean[step] = n > 0 ? sum / n : NAN;
    }
}

void qp_groove_turns(const QpGroove *groove, double nominal_hz, double rpm, QpTurns *turns)
{
    const double *cycles = groove->cycles, *wow = groove->wow;
    double per_turn = nominal_hz * 60 / rpm;
    double first = ceil(cycles[0] / per_turn);
    double end = floor(cycles[MAX(groove->n_marks, 1) - 1] / per_turn);
    turns->n_turns = end > first ? (unsigned)fmin(end - first, QP_MOST_TURNS) : 0;
    size_t mark = 0;
    for (unsigned turn = 0; turn < turns->n_turns; turn++)
        for (size_t step = 0; step < QP_TURN_STEPS; step++) {
            double at = per_turn * (end - turns->n_turns + turn + (double)step / QP_TURN_STEPS);
            while (cycles[mark + 1] < at)
                mark++;
            double share = (at - cycles[mark]) / (cycles[mark + 1] - cycles[mark]);
            turns->turns[turn][step] = wow[mark] + share * (wow[mark + 1] - wow[mark]);
        }
    average(turns);
}
