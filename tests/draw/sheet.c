/* A black image to draw on, and to read back. */
#include "draw/sheet.h"

#include <math.h>

#include "support/suite.h"

cairo_t *qp_sheet_new(int width, int height)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(image);
    cairo_surface_destroy(image);
    return cr;
}

static guint32 pixel_at(cairo_t *cr, double x, double y)
{
    cairo_surface_t *image = cairo_get_target(cr);
    int width = cairo_image_surface_get_width(image);
    if (cairo_status(cr) || x < 0 || x >= width || y < 0 ||
        y >= cairo_image_surface_get_height(image))
        ck_abort_msg("No pixel at %g, %g: %s", x, y, cairo_status_to_string(cairo_status(cr)));
    cairo_surface_flush(image);
    return ((guint32 *)cairo_image_surface_get_data(image))[(int)y * width + (int)x] & 0xffffff;
}

static bool is_near(guint32 level, float wanted)
{
    return fabs((level & 255) / 255.0 - wanted) < 0.1;
}

bool qp_sheet_has(cairo_t *cr, double x, double y, QpColour colour)
{
    guint32 pixel = pixel_at(cr, x, y);
    return is_near(pixel >> 16, colour.red) && is_near(pixel >> 8, colour.green) &&
           is_near(pixel, colour.blue);
}

int qp_sheet_count(cairo_t *cr, QpRect area)
{
    int n = 0;
    for (int y = 0; y < area.height; y++)
        for (int x = 0; x < area.width; x++)
            n += pixel_at(cr, area.x + x, area.y + y) != 0;
    return n;
}
