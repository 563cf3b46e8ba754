/* Wow against the angle of a turntable. The angle comes from counting the tone's own cycles, which
 * are cut in the groove, so that neither speed error nor drift turns the picture. */
#pragma once

#include "analysis/flutter/point.h"

enum {
    QP_TURN_STEPS = 180,
    QP_MOST_TURNS = 8,
    QP_GROOVE_MARKS = 4608, /* more than nine turns at 33 1/3 rpm */
};

/** The end of the longest stretch that it has been given. Plain data, which begins as zeros. */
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
