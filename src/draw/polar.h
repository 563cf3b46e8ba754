/* A polar plot of speed against the angle of a turntable. */
#pragma once

#include <stddef.h>

#include "draw/plot.h"

/** Each ring has `n_steps` values, clockwise from the top. A NAN breaks the line. */
typedef struct {
    const char *title;
    double range_percent; /* the outer circle is this fast, and the inner one this slow */
    const double *turns;  /* ring after ring, drawn faintly */
    size_t n_turns;       /* with none, only the circles and the note are drawn */
    const double *mean;
    size_t n_steps;
    const char *note;     /* under the plot; may be NULL */
    const QpTheme *theme; /* NULL for the screen's */
} QpPolar;

typedef struct {
    double x;
    double y;
} QpPolarPoint;

/** Where a value lies in a plot of this size. `turn` is from 0 to 1. Values stop at the range. */
QpPolarPoint qp_polar_point(const QpPolar *polar, double width, double height, double turn,
                            double percent);

void qp_polar_draw(cairo_t *cr, const QpPolar *polar, double width, double height);

/** The same of a plot whose traces are the rings, and whose last is their mean. */
void qp_polar_draw_plot(cairo_t *cr, const QpPlot *plot, double width, double height);
