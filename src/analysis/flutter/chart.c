/* The charts of the deviation. When that against time is full, it halves its detail. */
#include "analysis/flutter/chart.h"

#include <math.h>

static const double finest_step_s = 0.002;
static const size_t points_per_mark = 8;

static void widen(double pair[2], double value)
{
    double low = fmin(pair[0], pair[1]), high = fmax(pair[0], pair[1]);
    if (isnan(value) || (value >= low && value <= high))
        return;
    pair[0] = isnan(low) ? value : value > high ? low : high;
    pair[1] = value;
}

static void halve(double *values)
{
    for (size_t i = 0; i < QP_CHART_VALUES / 2; i += 2) {
        double pair[] = {values[2 * i], values[2 * i + 1]};
        widen(pair, values[2 * i + 2]);
        widen(pair, values[2 * i + 3]);
        values[i] = pair[0];
        values[i + 1] = pair[1];
    }
}

static void extend(QpFlutterChart *chart, size_t n_values)
{
    for (; chart->n_values < n_values; chart->n_values++)
        chart->unweighted[chart->n_values] = chart->weighted[chart->n_values] = NAN;
}

static size_t make_room(QpFlutterChart *chart, double time_s)
{
    if (chart->n_values == 0) {
        chart->first_s = time_s;
        chart->step_s = finest_step_s;
    }
    while ((time_s - chart->first_s) / chart->step_s >= QP_CHART_VALUES) {
        extend(chart, QP_CHART_VALUES);
        halve(chart->unweighted);
        halve(chart->weighted);
        chart->n_values /= 2;
        chart->step_s *= 2;
    }
    size_t pair = (size_t)((time_s - chart->first_s) / chart->step_s) / 2 * 2;
    extend(chart, pair + 2);
    return pair;
}

void qp_flutter_chart_add(QpFlutterChart *chart, const QpFlutterPoint *points, size_t n_points)
{
    for (const QpFlutterPoint *point = points; point < points + n_points; point++) {
        if (point->flags & QP_POINT_UNCOUNTED)
            continue;
        size_t pair = make_room(chart, point->time_s);
        widen(chart->unweighted + pair, qp_flutter_hz(point, point->speed));
        widen(chart->weighted + pair, qp_flutter_deviation_hz(point, point->weighted));
    }
}

void qp_flutter_chart_finish(QpFlutterChart *chart, double mean_hz)
{
    for (size_t i = 0; i < chart->n_values; i++) {
        chart->unweighted[i] = 100 * (chart->unweighted[i] / mean_hz - 1);
        chart->weighted[i] *= 100 / mean_hz;
    }
}

void qp_groove_add(QpGroove *groove, const QpFlutterPoint *points, const double *wows,
                   size_t n_points)
{
    if (n_points <= groove->n_points)
        return;
    groove->n_points = n_points;
    groove->n_marks = 0;
    size_t first = n_points - MIN(n_points, (size_t)QP_GROOVE_MARKS * points_per_mark);
    for (size_t i = first; i < n_points; i += points_per_mark) {
        if (points[i].flags & QP_POINT_SETTLING)
            continue;
        groove->cycles[groove->n_marks] = points[i].cycles;
        groove->wow[groove->n_marks++] = points[i].flags & QP_POINT_RINGING ? NAN : wows[i];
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
