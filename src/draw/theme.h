/* The colours, the font and the few shapes that every face and plot shares. */
#pragma once

#include <cairo.h>

#define QP_FONT_FAMILY "Cantarell, Sans"

typedef struct {
    float red;
    float green;
    float blue;
    float alpha;
} QpColour;

typedef struct {
    double x;
    double y;
} QpPosition;

typedef struct {
    double x;
    double y;
    double width;
    double height;
} QpRect;

typedef struct {
    QpColour panel; /* behind a meter */
    QpColour well;  /* behind a bar, a trace or a black face */
    QpColour grid;
    QpColour ink;
    QpColour dim_ink;
    QpColour normal; /* the three zones of a bar */
    QpColour caution;
    QpColour over;
    QpColour traces[6];
} QpTheme;

extern const QpTheme qp_theme;       /* for the screen */
extern const QpTheme qp_paper_theme; /* for print */

/* The needles of a twin PPM. Nothing else on the screen is this red or this green. */
extern const QpColour qp_left_colour, qp_right_colour, qp_mid_colour, qp_side_colour;

/* A VU's dial, and its two inks. */
extern const QpColour qp_buff, qp_buff_shade, qp_buff_ink, qp_buff_red;

/** The least rectangle that holds both. */
QpRect qp_rect_union(QpRect a, QpRect b);

QpColour qp_faded(QpColour colour, double alpha);
void qp_set_colour(cairo_t *cr, QpColour colour);
void qp_stroke(cairo_t *cr, QpColour colour, double width);
void qp_fill_rect(cairo_t *cr, QpRect rect, QpColour colour);

/** Adds to the current path. */
void qp_rounded_rect(cairo_t *cr, QpRect rect, double radius);
