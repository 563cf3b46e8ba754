/* Arranges the bridge's units in rows, in order, as large as they can be. */
#pragma once

#include "draw/theme.h"

/** Widths over heights: the one that suits a unit, and the least and most that it can bear. */
typedef struct {
    double best;
    double least;
    double most;
} QpShape;

/** Fills a cell for each of at most 16 shapes. Cells have whole edges, and do not overlap. */
void qp_rows_arrange(const QpShape *shapes, unsigned n, double width, double height, QpRect *cells);
