/* The goniometer: its graticule, and a screen whose trace fades like a phosphor's. */
#include "draw/goniometer.h"

#include "draw/text.h"
#include "dsp/decibels.h"

static const double afterglow_s = 0.06;
static const double gain_rise_db_per_s = 6.0;
static const double least_reach_dbfs = -50.0;
static const double dark_dbfs = -90.0;
static const double fill = 0.92; /* of the radius, at the signal's peak */

struct QpPhosphor {
    int side;
    guint8 *glow;
    guint32 palette[256];
    cairo_surface_t *image;
    double reach; /* the distance from the middle that fills the screen */
    bool lit;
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
    qp_set_colour(cr, qp_theme.grid);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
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
    phosphor->image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, phosphor->side, phosphor->side);
    for (int i = 0; i < 256; i++)
        phosphor->palette[i] = pixel_for(i / 255.0);
    return phosphor;
}

void qp_phosphor_free(QpPhosphor *phosphor)
{
    cairo_surface_destroy(phosphor->image);
    g_free(phosphor->glow);
    g_free(phosphor);
}

static bool fade(QpPhosphor *phosphor, double elapsed_s)
{
    guint16 kept = (guint16)(255 * exp(-elapsed_s / afterglow_s));
    guint8 *glow = phosphor->glow;
    guint8 any = 0;
    for (size_t i = 0, n = (size_t)phosphor->side * phosphor->side; i < n; i++) {
        glow[i] = (guint8)((guint16)(glow[i] * kept) >> 8);
        any |= glow[i];
    }
    return any != 0;
}

/* As on a tube, the faster the spot moves, the fainter its line. */
static void sweep(QpPhosphor *phosphor, float x, float y, float to_x, float to_y)
{
    int n_steps = 1 + (int)MAX(fabsf(to_x - x), fabsf(to_y - y));
    int charge = CLAMP(phosphor->side / 2 / n_steps, 10, 70);
    float step_x = (to_x - x) / (float)n_steps;
    float step_y = (to_y - y) / (float)n_steps;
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

static void develop(QpPhosphor *phosphor)
{
    cairo_surface_flush(phosphor->image);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(phosphor->image);
    for (size_t i = 0, n = (size_t)phosphor->side * phosphor->side; i < n; i++)
        pixels[i] = phosphor->palette[phosphor->glow[i]];
    cairo_surface_mark_dirty(phosphor->image);
}

bool qp_phosphor_expose(QpPhosphor *phosphor, const QpScopePoint *points, size_t n_points,
                        double elapsed_s)
{
    double reach = reach_of(points, n_points);
    bool sounding = isfinite(reach) && reach > qp_gain(dark_dbfs);
    phosphor->reach =
        fmax(phosphor->reach * qp_gain(-gain_rise_db_per_s * elapsed_s), qp_gain(least_reach_dbfs));
    if (!sounding && !phosphor->lit)
        return false;
    phosphor->lit = fade(phosphor, elapsed_s) || sounding;
    if (sounding) {
        phosphor->reach = fmax(phosphor->reach, reach);
        trace(phosphor, points, n_points);
    }
    develop(phosphor);
    return true;
}

cairo_surface_t *qp_phosphor_image(QpPhosphor *phosphor)
{
    return phosphor->image;
}
