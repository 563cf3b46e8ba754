/* Moving-coil meters: the face for any scale, its needles and the read-outs below it. */
#pragma once

#include "draw/theme.h"
#include "meter/scale.h"

/** A scale with the VU's law is drawn on buff; any other is white on black. */
typedef struct {
    const QpScale *scale;
    const char *legend; /* engraved in the middle; may be NULL */
} QpNeedleFace;

enum {
    QP_MOST_DIVISIONS = 30
};

/** An evenly divided scale, for a meter that chooses its own range. It points into itself. */
typedef struct {
    QpScale scale;
    QpKnot knots[2];
    QpMark marks[QP_MOST_DIVISIONS + 1];
    char labels[QP_MOST_DIVISIONS + 1][12];
} QpLinearScale;

/** Replaces the scale's knots and marks, and leaves the rest of it. */
void qp_linear_scale_set(QpLinearScale *self, double low, double high, size_t n_divisions,
                         size_t n_per_label, char *(*format)(double reading));

/** Where the parts of a meter lie. */
typedef struct {
    QpRect window;   /* the dial that can be seen */
    QpRect captions; /* the strip below it */
    double pivot_x;
    double pivot_y;
    double unit; /* every length is a multiple of this */
} QpDial;

/** The words under one needle. Any of them may be NULL. */
typedef struct {
    const char *name;
    const char *value;
    const char *detail;
    QpColour colour;
} QpCaption;

/** The largest meter that fits, in the middle. */
QpDial qp_dial_fit(double width, double height);

bool qp_face_is_buff(const QpScale *scale);
void qp_draw_needle_face(cairo_t *cr, const QpDial *dial, const QpNeedleFace *face);

void qp_draw_needle(cairo_t *cr, const QpDial *dial, double position, QpColour colour);
/** The outer half alone. */
void qp_draw_needle_tip(cairo_t *cr, const QpDial *dial, double position, QpColour colour);
QpRect qp_needle_bounds(const QpDial *dial, double position);

/** A peak hold: a small arrow under the scale. Each needle has a lane of its own, from 0. */
void qp_draw_needle_hold(cairo_t *cr, const QpDial *dial, double position, unsigned lane,
                         QpColour colour);
QpRect qp_needle_hold_bounds(const QpDial *dial, double position, unsigned lane);

void qp_draw_captions(cairo_t *cr, const QpDial *dial, const QpCaption *captions, unsigned n);
