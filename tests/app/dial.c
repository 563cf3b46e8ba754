/* Reads a twin BBC PPM from a picture as an eye would, knowing nothing of how it was drawn. */
#include "app/dial.h"

#include <math.h>

/* A colour is known by the top bit of each primary. */
enum {
    TOP_BITS = 0x808080,
    RED = 0x800000,
    GREEN = 0x008000,
    WHITE = 0x808080,
    N_MARKS = 7,
    STEPS_PER_RADIAN = 1000,
    HALF_SWEEP_STEPS = 800,
    MARK_WIDTH_STEPS = 50, /* a needle may split a mark in two */
};

typedef struct {
    double x;
    double y;
} Point;

/* Angles are clockwise from upright. */
typedef struct {
    Point centre;
    double angle;
    double half_length;
    unsigned n_pixels;
} Needle;

static gboolean is_colour(const QpPicture *picture, int x, int y, guint32 colour)
{
    return x >= 0 && y >= 0 && x < picture->width && y < picture->height &&
           (picture->pixels[y * picture->width + x] & TOP_BITS) == colour;
}

/* Takes a patch of one colour out of the picture, and returns its points. */
static GArray *lift_patch(QpPicture *picture, Point seed, guint32 colour)
{
    GArray *patch = g_array_new(FALSE, FALSE, sizeof(Point));
    for (unsigned next = 0;; seed = g_array_index(patch, Point, next++)) {
        for (int i = 0; i < 9; i++) {
            int x = (int)seed.x + i % 3 - 1, y = (int)seed.y + i / 3 - 1;
            if (is_colour(picture, x, y, colour)) {
                picture->pixels[y * picture->width + x] = 0;
                g_array_append_vals(patch, &(Point){x, y}, 1);
            }
        }
        if (next == patch->len)
            return patch;
    }
}

/* The patch's principal axis. */
static Needle fit_needle(const Point *points, unsigned n)
{
    Point centre = {0};
    for (unsigned i = 0; i < n; i++)
        centre = (Point){centre.x + points[i].x / n, centre.y + points[i].y / n};
    double xx = 0, xy = 0, yy = 0, tip = 0;
    for (unsigned i = 0; i < n; i++) {
        double x = points[i].x - centre.x, y = centre.y - points[i].y;
        xx += x * x;
        xy += x * y;
        yy += y * y;
        tip = y > 0 ? fmax(tip, hypot(x, y)) : tip;
    }
    return (Needle){centre, atan2(2 * xy, yy - xx) / 2, tip, n};
}

/* A needle is the largest patch of its colour. */
static Needle find_needle(const QpPicture *picture, guint32 colour)
{
    g_autofree QpPicture *copy =
        g_memdup2(picture, sizeof *picture + sizeof(guint32) * picture->width * picture->height);
    Needle needle = {0};
    for (int i = 0, n_pixels = copy->width * copy->height; i < n_pixels; i++) {
        if ((copy->pixels[i] & TOP_BITS) != colour)
            continue;
        int x = i % copy->width, y = i / copy->width;
        g_autoptr(GArray) patch = lift_patch(copy, (Point){x, y}, colour);
        if (patch->len > needle.n_pixels)
            needle = fit_needle((Point *)patch->data, patch->len);
    }
    return needle;
}

static Point along(Point from, double angle, double distance)
{
    return (Point){from.x + distance * sin(angle), from.y - distance * cos(angle)};
}

/* The angles of the white marks on an arc; false unless there are seven. */
static gboolean find_marks(const QpPicture *picture, Point pivot, double radius, double *angles)
{
    int n_marks = 0, first = -2 * HALF_SWEEP_STEPS;
    for (int step = -HALF_SWEEP_STEPS; step <= HALF_SWEEP_STEPS; step++) {
        Point at = along(pivot, (double)step / STEPS_PER_RADIAN, radius);
        if (!is_colour(picture, (int)lround(at.x), (int)lround(at.y), WHITE))
            continue;
        if (step - first > MARK_WIDTH_STEPS) {
            first = step;
            n_marks++;
        }
        if (n_marks <= N_MARKS)
            angles[n_marks - 1] = (first + step) / 2.0 / STEPS_PER_RADIAN;
    }
    return n_marks == N_MARKS;
}

static double interpolate(const double *marks, double angle)
{
    int below = 0;
    while (below < N_MARKS - 2 && angle > marks[below + 1])
        below++;
    return 1 + below + (angle - marks[below]) / (marks[below + 1] - marks[below]);
}

QpTwinReading qp_read_twin_ppm(const QpPicture *picture)
{
    const QpTwinReading none = {NAN, NAN};
    Needle red = find_needle(picture, RED), green = find_needle(picture, GREEN);
    if (!red.n_pixels || !green.n_pixels || fabs(red.angle - green.angle) < 0.1)
        return none;
    /* The needles' lines meet at the pivot, and their tips reach the marks. */
    double to_pivot = ((red.centre.x - green.centre.x) * cos(green.angle) +
                       (red.centre.y - green.centre.y) * sin(green.angle)) /
                      sin(red.angle - green.angle);
    Point pivot = along(red.centre, red.angle, -to_pivot);
    double marks[N_MARKS];
    for (int reach = (int)red.half_length; reach > 0; reach--)
        if (find_marks(picture, pivot, to_pivot + reach, marks))
            return (QpTwinReading){interpolate(marks, red.angle), interpolate(marks, green.angle)};
    return none;
}
