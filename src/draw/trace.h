/* A plot's trace: a series of points, reduced to pixels so that no narrow peak is lost. */
#pragma once

#include "draw/axis.h"
#include "draw/theme.h"

typedef enum {
    QP_TRACE_LINE,
    QP_TRACE_FILLED,    /* down to the foot of the plot */
    QP_TRACE_DASHED,    /* as for a limit */
    QP_TRACE_POINTS,    /* a line with a dot at each point */
    QP_TRACE_BARS,      /* a bar at each point, as for third octaves */
    QP_TRACE_LEFT_BARS, /* the two halves of those, for two traces side by side */
    QP_TRACE_RIGHT_BARS,
} QpTraceStyle;

/** A NAN in `y` breaks the line; an infinity runs off the plot. */
typedef struct {
    const char *name; /* for the legend and the cursor; NULL to be in neither */
    const double *x;  /* rising; NULL for x_first + i * x_step */
    const double *y;
    size_t n_points;
    double x_first;
    double x_step;
    QpTraceStyle style;
    QpColour colour;    /* all 0 for theme's next */
    const char *bounds; /* NULL; or for each point 0, or '<' or '>' if the truth lies that way */
} QpTrace;

double qp_trace_x(const QpTrace *trace, size_t point);

/** "<" or ">" for a point that is only a bound, and "" for any other. */
const char *qp_trace_bound(const QpTrace *trace, size_t point);

/** The highest point from `low` to `high`, or if there is none the nearest. Needs a point. */
size_t qp_trace_pick(const QpTrace *trace, double low, double high);

/** The caller clips to the area. */
void qp_draw_trace(cairo_t *cr, const QpTrace *trace, const QpAxis *x, const QpAxis *y, QpRect area,
                   QpColour colour);
