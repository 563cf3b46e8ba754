/* A polar plot of speed against the angle of a turntable. */
#pragma once

#include "draw/plot.h"

/** Where a value lies in a plot of this size. `turn` is from 0 to 1. Values stop at the range. */
QpPosition qp_polar_point(const QpPlot *plot, double width, double height, double turn,
                          double percent);

/**
 * Each trace is a ring, clockwise from the top, in which a NAN breaks the line. The last is their
 * mean. The outer circle is `y.max` per cent fast, and the inner one as slow. With no trace, only
 * the circles, `y.title` and the note are drawn. The note may be NULL.
 */
void qp_polar_draw(cairo_t *cr, const QpPlot *plot, const char *note, double width, double height);
