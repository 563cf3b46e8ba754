/* The goniometer: its graticule, and a screen whose trace fades like a phosphor's. */
#include "draw/goniometer.h"

#include "draw/text.h"
#include "dsp/decibels.h"

static const double afterglow_s = 0.06;
static const double gain_rise_db_per_s = 6.0;
static const double least_reach_dbfs = -50.0;
static const double dark_dbfs = -90.0;
static const double fill = 0.92; /* of the radius, at the signal's peak */

/* Pixels from the first column and row up to, but not including, the second. */
typedef struct {
    int left;
    int top;
    int right;
    int bottom;
} Box;

static const Box no_box = {G_MAXINT, G_MAXINT, 0, 0};

struct QpPhosphor {
    int side;
    guint8 *glow;
    guint32 palette[256];
    double reach; /* the distance from the middle that fills the screen */
    Box lit;      /* all is dark outside it */
};

QpRect qp_goniometer_screen(QpRect area)
{
    double side = fmax(floor(fmin(area.width, area.height)) - 4, 2);
    return (QpRect){floor(area.x + (area.width - side) / 2),
                    floor(area.y + (area.height - side) / 2), side, side};
}

void qp_draw_goniometer_face(cairo_t *cr, QpRect area, const char *left, const char *right)
{
    QpRect screen = qp_goniometer_screen(area);
    double radius = screen.width / 2;
    double x = screen.x + radius;
    double y = screen.y + radius;
    cairo_arc(cr, x, y, radius, 0, 2 * M_PI);
    qp_set_colour(cr, qp_theme.well);
    cairo_fill_preserve(cr);
    for (int i = 0; i < 4; i++) {
        cairo_move_to(cr, x - radius * cos(i * M_PI_4), y - radius * sin(i * M_PI_4));
        cairo_line_to(cr, x + radius * cos(i * M_PI_4), y + radius * sin(i * M_PI_4));
    }
    qp_stroke(cr, qp_theme.grid, 1);
    QpTextStyle style = {CLAMP(radius / 9, 10, 22), qp_theme.ink, QP_ALIGN_CENTRE, true, 0};
    double corner = (radius + style.size) * M_SQRT1_2;
    qp_draw_text(cr, left, x - corner, y - corner, style);
    qp_draw_text(cr, right, x + corner, y - corner, style);
    style.colour = qp_theme.dim_ink;
    qp_draw_text(cr, "M", x + 0.7 * style.size, y - radius + style.size, style);
    qp_draw_text(cr, "S", x - radius + 0.8 * style.size, y - 0.7 * style.size, style);
}

/* The brightest part of the trace burns towards white. */
static guint32 pixel_for(double glow)
{
    double alpha = pow(glow, 0.7);
    double white = 0.7 * glow * glow * glow;
    const float parts[] = {qp_theme.normal.red, qp_theme.normal.green, qp_theme.normal.blue};
    guint32 pixel = (guint32)(255 * alpha);
    for (int i = 0; i < 3; i++)
        pixel = pixel << 8 | (guint32)(255 * alpha * (parts[i] + (1 - parts[i]) * white));
    return pixel;
}

QpPhosphor *qp_phosphor_new(int side_px)
{
    QpPhosphor *phosphor = g_new0(QpPhosphor, 1);
    phosphor->side = MAX(side_px, 2);
    phosphor->glow = g_new0(guint8, (size_t)phosphor->side * phosphor->side);
    phosphor->lit = no_box;
    for (int i = 0; i < 256; i++)
        phosphor->palette[i] = pixel_for(i / 255.0);
    return phosphor;
}

void qp_phosphor_free(QpPhosphor *phosphor)
{
    g_free(phosphor->glow);
    g_free(phosphor);
}

static void include(Box *box, int x, int y)
{
    *box =
        (Box){MIN(box->left, x), MIN(box->top, y), MAX(box->right, x + 1), MAX(box->bottom, y + 1)};
}

static void fade(QpPhosphor *phosphor, double elapsed_s)
{
    int kept = (int)(255 * exp(-elapsed_s / afterglow_s));
    Box was = phosphor->lit;
    phosphor->lit = no_box;
    for (int y = was.top; y < was.bottom; y++) {
        guint8 *row = &phosphor->glow[y * phosphor->side];
        for (int x = was.left; x < was.right; x++)
            row[x] = (guint8)(row[x] * kept >> 8);
        int first = was.left;
        int last = was.right - 1;
        while (first <= last && !row[first])
            first++;
        while (first <= last && !row[last])
            last--;
        if (first <= last) {
            include(&phosphor->lit, first, y);
            include(&phosphor->lit, last, y);
        }
    }
}

/* As on a tube, the faster the spot moves, the fainter its line. */
static void sweep(QpPhosphor *phosphor, float x, float y, float to_x, float to_y)
{
    int n_steps = 1 + (int)MAX(fabsf(to_x - x), fabsf(to_y - y));
    int charge = CLAMP(phosphor->side / 2 / n_steps, 10, 70);
    float step_x = (to_x - x) / (float)n_steps;
    float step_y = (to_y - y) / (float)n_steps;
    include(&phosphor->lit, (int)x, (int)y);
    include(&phosphor->lit, (int)to_x, (int)to_y);
    for (int i = 0; i < n_steps; i++) {
        guint8 *glow = &phosphor->glow[(int)(y + (float)i * step_y) * phosphor->side +
                                       (int)(x + (float)i * step_x)];
        *glow = (guint8)MIN(*glow + charge, 255);
    }
}

static void trace(QpPhosphor *phosphor, const QpScopePoint *points, size_t n_points)
{
    float middle = (float)phosphor->side / 2;
    float gain = (float)(fill * middle * M_SQRT1_2 / phosphor->reach);
    for (size_t i = 1; i < n_points; i++) {
        QpScopePoint from = points[i - 1];
        QpScopePoint to = points[i];
        sweep(phosphor, middle + gain * (from.right - from.left),
              middle - gain * (from.right + from.left), middle + gain * (to.right - to.left),
              middle - gain * (to.right + to.left));
    }
}

static double reach_of(const QpScopePoint *points, size_t n_points)
{
    float most = 0;
    for (size_t i = 0; i < n_points; i++)
        most = MAX(most, points[i].left * points[i].left + points[i].right * points[i].right);
    return sqrtf(most);
}

bool qp_phosphor_expose(QpPhosphor *phosphor, const QpScopePoint *points, size_t n_points,
                        double elapsed_s)
{
    double reach = reach_of(points, n_points);
    bool sounding = isfinite(reach) && reach > qp_gain(dark_dbfs);
    phosphor->reach =
        fmax(phosphor->reach * qp_gain(-gain_rise_db_per_s * elapsed_s), qp_gain(least_reach_dbfs));
    if (!sounding && phosphor->lit.right == 0)
        return false;
    fade(phosphor, elapsed_s);
    if (sounding) {
        phosphor->reach = fmax(phosphor->reach, reach);
        trace(phosphor, points, n_points);
    }
    return true;
}

QpRect qp_phosphor_bounds(const QpPhosphor *phosphor, QpRect screen)
{
    Box lit = phosphor->lit;
    if (lit.right == 0)
        return (QpRect){0};
    return (QpRect){screen.x + lit.left, screen.y + lit.top, lit.right - lit.left,
                    lit.bottom - lit.top};
}

void qp_draw_phosphor(cairo_t *cr, const QpPhosphor *phosphor, QpRect screen)
{
    QpRect bounds = qp_phosphor_bounds(phosphor, screen);
    Box lit = phosphor->lit;
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)bounds.width, (int)bounds.height);
    guint32 *pixel = (guint32 *)cairo_image_surface_get_data(image);
    for (int y = lit.top; pixel && y < lit.bottom; y++)
        for (int x = lit.left; x < lit.right; x++)
            *pixel++ = phosphor->palette[phosphor->glow[y * phosphor->side + x]];
    cairo_surface_mark_dirty(image);
    cairo_set_source_surface(cr, image, bounds.x, bounds.y);
    cairo_paint(cr);
    cairo_surface_destroy(image);
}
