/* A black image to draw on, and to read back. */
#pragma once

#include "draw/theme.h"

#include <stdbool.h>

/** Free it with cairo_destroy(). */
cairo_t *qp_sheet_new(int width, int height);

/** Whether the pixel that holds this point is within a tenth of the colour in each primary. */
bool qp_sheet_has(cairo_t *cr, double x, double y, QpColour colour);

/** How many pixels of the area are not black. */
int qp_sheet_count(cairo_t *cr, QpRect area);
