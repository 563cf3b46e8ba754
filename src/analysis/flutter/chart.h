/* The deviation against time, with no crest lost, and wow against the angle of a turntable. */
#pragma once

#include "analysis/flutter/point.h"

enum {
    QP_CHART_VALUES = 16384,
    QP_TURN_STEPS = 180,
    QP_MOST_TURNS = 8,
    QP_GROOVE_MARKS = 4608, /* more than nine turns at 33 1/3 rpm */
};

/** Plain data, which begins as zeros. Each pair of values is the two extremes of a stretch of time,
 * in the order that they came. NAN where there was no tone, or it was left out. */
typedef struct {
    double first_s, step_s;
    size_t n_values;
    /* In hertz until it is finished, and then in per cent of the mean. */
    double unweighted[QP_CHART_VALUES], weighted[QP_CHART_VALUES];
} QpFlutterChart;

/** Points come in the order of their times. Those that are settling are passed over. */
void qp_flutter_chart_add(QpFlutterChart *chart, const QpFlutterPoint *points, size_t n_points);
void qp_flutter_chart_finish(QpFlutterChart *chart, double mean_hz);

/** The end of the longest stretch that it has been given. Plain data, which begins as zeros. A
 * turntable's angle comes from counting the tone's cycles, so no speed error or drift turns it. */
typedef struct {
    size_t n_points, n_marks;
    double cycles[QP_GROOVE_MARKS];
    double wow[QP_GROOVE_MARKS];
} QpGroove;

/** Per cent of the mean speed, at equal angles; NAN for what was left out. */
typedef struct {
    unsigned n_turns;
    double turns[QP_MOST_TURNS][QP_TURN_STEPS];
    double mean[QP_TURN_STEPS]; /* what repeats at each turn */
} QpTurns;

/** `wows` are the points' own without the trend, in per cent of the mean speed. */
void qp_groove_add(QpGroove *groove, const QpFlutterPoint *points, const double *wows,
                   size_t n_points);

/** The last whole turns of a record that gives `nominal_hz` at `rpm`. With NAN there are none. */
void qp_groove_turns(const QpGroove *groove, double nominal_hz, double rpm, QpTurns *turns);
