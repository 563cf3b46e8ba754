/* The correlation meter: a bar that grows from the middle, lying or upright as its area is. */
#pragma once

#include "draw/bars.h"

void qp_draw_correlation_face(cairo_t *cr, QpRect area);

/** The lit part for a value from -1 to +1. It is empty for NAN. */
QpPatch qp_correlation_patch(QpRect area, double correlation);

/** The part of the area that the number takes. */
QpRect qp_correlation_number_bounds(QpRect area);
void qp_draw_correlation_number(cairo_t *cr, QpRect area, const char *text);
