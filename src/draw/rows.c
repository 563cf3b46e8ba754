/* Arranges the bridge's units in rows, in order, as large as they can be. */
#include "draw/rows.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    const QpShape *shapes;
    unsigned n;
    double width;
    double height;
} Wall;

/* Bit i of `breaks` ends a row after shape i. Returns the end of the row, and its summed shape. */
static unsigned row_from(const Wall *wall, unsigned breaks, unsigned first, QpShape *sum)
{
    *sum = (QpShape){0};
    unsigned i = first;
    do {
        sum->best += wall->shapes[i].best;
        sum->least += wall->shapes[i].least;
        sum->most += wall->shapes[i].most;
    } while (!(breaks >> i++ & 1) && i < wall->n);
    return i;
}

static double row_height(const Wall *wall, unsigned breaks, const QpShape *sum)
{
    return fmin(wall->height / (__builtin_popcount(breaks) + 1), wall->width / sum->least);
}

/* How large the units are drawn, as a product, so that none is sacrificed to the others. */
static double score_of(const Wall *wall, unsigned breaks)
{
    double score = 1;
    QpShape sum;
    for (unsigned i = 0; i < wall->n;) {
        unsigned end = row_from(wall, breaks, i, &sum);
        double size = fmin(row_height(wall, breaks, &sum), wall->width / sum.best);
        double filled = fmin(size * sum.most / wall->width, 1);
        for (; i < end; i++)
            score *= size * sqrt(filled);
    }
    return score;
}

static unsigned best_breaks(const Wall *wall)
{
    unsigned best = 0;
    double best_score = 0;
    for (unsigned breaks = 0; breaks < 1U << (wall->n - 1); breaks++) {
        double score = score_of(wall, breaks);
        if (score > best_score) {
            best = breaks;
            best_score = score;
        }
    }
    return best;
}

/* Each unit goes the same part of the way from its best shape to its limit. */
static double aspect_in_row(const QpShape *shape, const QpShape *sum, double row_aspect)
{
    bool wider = row_aspect > sum->best;
    double room = (wider ? sum->most : sum->least) - sum->best;
    double part = room == 0 ? 0 : (row_aspect - sum->best) / room;
    return shape->best + part * ((wider ? shape->most : shape->least) - shape->best);
}

void qp_rows_arrange(const QpShape *shapes, unsigned n, double width, double height, QpRect *cells)
{
    if (n == 0)
        return;
    const Wall wall = {shapes, n, fmax(width, 1), fmax(height, 1)};
    unsigned breaks = best_breaks(&wall);
    double y = 0;
    QpShape sum;
    for (unsigned i = 0; i < n;) {
        unsigned end = row_from(&wall, breaks, i, &sum);
        double size = row_height(&wall, breaks, &sum);
        double aspect = fmin(wall.width / size, sum.most);
        double x = (wall.width - aspect * size) / 2;
        for (; i < end; i++) {
            double right = x + size * aspect_in_row(&shapes[i], &sum, aspect);
            cells[i] =
                (QpRect){round(x), round(y), round(right) - round(x), round(y + size) - round(y)};
            x = right;
        }
        y += size;
    }
    for (unsigned i = 0; i < n; i++)
        cells[i].y += floor((wall.height - round(y)) / 2);
}
