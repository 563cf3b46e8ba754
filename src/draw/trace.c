/* A plot's trace: a series of points, reduced to pixels so that no narrow peak is lost. */
#include "draw/trace.h"

#include <glib.h>
#include <math.h>

/* Cairo's coordinates are fixed-point, so a point far outside is brought this near, in spans. */
static const double farthest = 1000;

/* A column with this many points, and this tall, is filled: a zigzag is slow to stroke. */
static const size_t solid_points = 4;
static const double solid_px = 3;

typedef struct {
    cairo_t *cr;
    const QpTrace *trace;
    const QpAxis *x;
    const QpAxis *y;
    QpRect area;
    QpColour colour;
    GArray *solids; /* QpRect: the columns that are filled in place of a line */
} Pen;

double qp_trace_x(const QpTrace *trace, size_t point)
{
    return trace->x ? trace->x[point] : trace->x_first + (double)point * trace->x_step;
}

/* The first point at or beyond `x`, or n_points. */
static size_t first_from(const QpTrace *trace, double x)
{
    size_t low = 0;
    for (size_t high = trace->n_points; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (qp_trace_x(trace, middle) < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const char *qp_trace_bound(const QpTrace *trace, size_t point)
{
    if (!trace->bounds || point >= trace->n_points || !trace->bounds[point])
        return "";
    return trace->bounds[point] == '<' ? "<" : ">";
}

size_t qp_trace_pick(const QpTrace *trace, double low, double high)
{
    size_t best = MIN(first_from(trace, low), trace->n_points - 1);
    if (best > 0 && qp_trace_x(trace, best) > high)
        return qp_trace_x(trace, best) - high < low - qp_trace_x(trace, best - 1) ? best : best - 1;
    for (size_t i = best + 1; i < trace->n_points && qp_trace_x(trace, i) <= high; i++)
        if (trace->y[i] > trace->y[best] || isnan(trace->y[best]))
            best = i;
    return best;
}

static double x_of(const Pen *pen, size_t point)
{
    double fraction = qp_axis_fraction(pen->x, qp_trace_x(pen->trace, point));
    return pen->area.x + CLAMP(fraction, -farthest, farthest) * pen->area.width;
}

static double y_of(const Pen *pen, size_t point)
{
    double fraction = qp_axis_fraction(pen->y, pen->trace->y[point]);
    fraction = isinf(fraction) ? 0.5 + copysign(0.6, fraction) : fraction;
    return pen->area.y + (1 - CLAMP(fraction, -farthest, farthest)) * pen->area.height;
}

static void line_to(const Pen *pen, size_t point)
{
    cairo_line_to(pen->cr, x_of(pen, point), y_of(pen, point));
}

/* It reaches to the last point of a solid column beside it. The line goes on from its own last. */
static void add_solid(const Pen *pen, size_t first, size_t last, double top, double bottom)
{
    double x = floor(x_of(pen, first));
    guint n = pen->solids->len;
    if (n > 0 && g_array_index(pen->solids, QpRect, n - 1).x == x - 1 &&
        !isnan(pen->trace->y[first - 1])) {
        top = fmin(top, y_of(pen, first - 1));
        bottom = fmax(bottom, y_of(pen, first - 1));
    } else {
        line_to(pen, first);
    }
    QpRect solid = {x, floor(top), 1, ceil(bottom) - floor(top)};
    g_array_append_val(pen->solids, solid);
    cairo_move_to(pen->cr, x_of(pen, last), y_of(pen, last));
}

static void fill_solids(const Pen *pen)
{
    for (guint i = 0; i < pen->solids->len; i++) {
        QpRect solid = g_array_index(pen->solids, QpRect, i);
        cairo_rectangle(pen->cr, solid.x, solid.y, solid.width, solid.height);
    }
    cairo_fill(pen->cr);
}

/* Adds the lowest and highest points of one column of pixels. Returns the point after them. */
static size_t add_column(const Pen *pen, size_t first, size_t end)
{
    const double *y = pen->trace->y;
    double edge = (floor(x_of(pen, first)) + 1 - pen->area.x) / pen->area.width;
    double limit = qp_axis_value(pen->x, edge);
    size_t lowest = first;
    size_t highest = first;
    size_t i = first + 1;
    for (; i < end && !isnan(y[i]) && qp_trace_x(pen->trace, i) < limit; i++) {
        lowest = y[i] < y[lowest] ? i : lowest;
        highest = y[i] > y[highest] ? i : highest;
    }
    double top = y_of(pen, highest), bottom = y_of(pen, lowest);
    if (pen->trace->style == QP_TRACE_LINE && i - first >= solid_points &&
        bottom - top > solid_px) {
        add_solid(pen, first, i - 1, top, bottom);
    } else {
        line_to(pen, MIN(lowest, highest));
        line_to(pen, MAX(lowest, highest));
    }
    return i;
}

static void fill_below(const Pen *pen, size_t first, size_t last)
{
    cairo_path_t *line = cairo_copy_path(pen->cr);
    cairo_line_to(pen->cr, x_of(pen, last), pen->area.y + 2 * pen->area.height);
    cairo_line_to(pen->cr, x_of(pen, first), pen->area.y + 2 * pen->area.height);
    qp_set_colour(pen->cr, qp_faded(pen->colour, 0.22));
    cairo_fill(pen->cr);
    cairo_append_path(pen->cr, line);
    cairo_path_destroy(line);
}

/* Draws up to the next NAN, and returns the point after that. */
static size_t draw_run(const Pen *pen, size_t first, size_t end)
{
    size_t i = first;
    while (i < end && !isnan(pen->trace->y[i]))
        i = add_column(pen, i, end);
    if (i > first && pen->trace->style == QP_TRACE_FILLED)
        fill_below(pen, first, i - 1);
    qp_set_colour(pen->cr, pen->colour);
    cairo_stroke(pen->cr);
    return i + 1;
}

static void draw_dot(const Pen *pen, size_t point)
{
    cairo_arc(pen->cr, x_of(pen, point), y_of(pen, point), 2.5, 0, 2 * M_PI);
    cairo_fill(pen->cr);
}

static void draw_bar(const Pen *pen, size_t point)
{
    size_t neighbour = point > 0 ? point - 1 : MIN(1, pen->trace->n_points - 1);
    double width = fmax(0.8 * fabs(x_of(pen, point) - x_of(pen, neighbour)), 1);
    double top = y_of(pen, point);
    double left = x_of(pen, point) - (pen->trace->style == QP_TRACE_RIGHT_BARS ? 0 : width / 2);
    qp_fill_rect(pen->cr,
                 (QpRect){left, top, pen->trace->style == QP_TRACE_BARS ? width : width / 2,
                          fmax(pen->area.y + pen->area.height - top, 0)},
                 qp_faded(pen->colour, 0.75));
}

void qp_draw_trace(cairo_t *cr, const QpTrace *trace, const QpAxis *x, const QpAxis *y, QpRect area,
                   QpColour colour)
{
    g_autoptr(GArray) solids = g_array_new(FALSE, FALSE, sizeof(QpRect));
    const Pen pen = {cr, trace, x, y, area, colour, solids};
    size_t first = first_from(trace, x->min);
    first -= first > 0;
    size_t end = MIN(first_from(trace, x->max) + 1, trace->n_points);
    cairo_save(cr);
    cairo_new_path(cr);
    cairo_set_line_width(cr, trace->style == QP_TRACE_FILLED ? 1 : 1.5);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_dash(cr, (const double[]){5, 5}, trace->style == QP_TRACE_DASHED ? 2 : 0, 0);
    for (size_t i = first; i < end && trace->style < QP_TRACE_BARS;)
        i = draw_run(&pen, i, end);
    fill_solids(&pen);
    for (size_t i = first; i < end && trace->style >= QP_TRACE_POINTS; i++)
        if (!isnan(trace->y[i]))
            (trace->style >= QP_TRACE_BARS ? draw_bar : draw_dot)(&pen, i);
    cairo_restore(cr);
}
