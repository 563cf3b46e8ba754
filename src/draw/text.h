/* One line of plain text, with tabular digits and a true minus sign. */
#pragma once

#include <pango/pango.h>
#include <stdbool.h>

#include "draw/theme.h"

#define QP_ALIGN_LEFT 0.0
#define QP_ALIGN_CENTRE 0.5
#define QP_ALIGN_RIGHT 1.0

typedef struct {
    double size; /* of the em, in user units */
    QpColour colour;
    double align; /* which part of the text lies at x */
    bool bold;
    double max_width; /* wider text is made smaller; 0 for no limit */
} QpTextStyle;

/** Unhinted, so that a width is the same on every surface and at every scale. */
PangoContext *qp_text_new_context(void);

/** `y` is the middle of a digit's height. Returns the width. */
double qp_draw_text(cairo_t *cr, const char *text, double x, double y, QpTextStyle style);

/** "-inf" and "-3" as "−∞" and "−3". Free it with g_free(). */
char *qp_text_with_minus_signs(const char *text);

/** The same, but it takes the text over. */
char *qp_typeset(char *text);

double qp_text_width(const char *text, QpTextStyle style);

/** The `y` at which text of `size` shares the baseline of text of `other_size` at `other_y`. */
double qp_text_y_beside(double size, double other_size, double other_y);
