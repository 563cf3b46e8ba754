/* Numeric read-outs: a reading as text, and a panel of figures such as R 128's. */
#pragma once

#include "draw/theme.h"
#include "meter/scale.h"

typedef struct {
    const char *title;
    const char *value;
    const char *unit;
    QpColour colour; /* of the value */
} QpFigure;

/** Without its unit; "–" for NAN. A brief reading has one decimal fewer. */
char *qp_reading_text(const QpScale *scale, double reading, bool brief);

/** The first figure is large, with `note` under it; the others fill two rows beside it. */
void qp_draw_figures(cairo_t *cr, QpRect area, const QpFigure *figures, unsigned n,
                     const char *note);
