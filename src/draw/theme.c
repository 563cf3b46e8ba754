/* The colours and the few shapes that every face and plot shares. */
#include "draw/theme.h"

#include <math.h>

#define RGB(hex)                                                                                   \
    {                                                                                              \
        ((hex) >> 16) / 255.0F, ((hex) >> 8 & 255) / 255.0F, ((hex)&255) / 255.0F, 1.0F            \
    }

const QpTheme qp_theme = {
    .panel = RGB(0x1b1d21),
    .well = RGB(0x08090a),
    .grid = RGB(0x30343b),
    .ink = RGB(0xe9ebee),
    .dim_ink = RGB(0x9aa1ab),
    .normal = RGB(0x45c2a0),
    .caution = RGB(0xf0b04a),
    .over = RGB(0xf2636f),
    .traces = {RGB(0x62b5f6), RGB(0xf0b04a), RGB(0x45c2a0), RGB(0xd48cf0), RGB(0xf2636f),
               RGB(0xd5d9de)},
};

const QpTheme qp_paper_theme = {
    .panel = RGB(0xffffff),
    .well = RGB(0xffffff),
    .grid = RGB(0xcfd3d8),
    .ink = RGB(0x111111),
    .dim_ink = RGB(0x50555c),
    .normal = RGB(0x11795b),
    .caution = RGB(0xb36b00),
    .over = RGB(0xc01c28),
    .traces = {RGB(0x1a5fb4), RGB(0xc64600), RGB(0x11795b), RGB(0x813d9c), RGB(0xc01c28),
               RGB(0x3d3846)},
};

const QpColour qp_left_colour = RGB(0xff2a1f);
const QpColour qp_right_colour = RGB(0x1fe03c);
const QpColour qp_mid_colour = RGB(0xffffff);
const QpColour qp_side_colour = RGB(0xffe01a);

const QpColour qp_buff = RGB(0xf3dfa8);
const QpColour qp_buff_shade = RGB(0xd9b872);
const QpColour qp_buff_ink = RGB(0x1d1810);
const QpColour qp_buff_red = RGB(0xbf2419);

QpRect qp_rect_union(QpRect a, QpRect b)
{
    double left = fmin(a.x, b.x), top = fmin(a.y, b.y);
    return (QpRect){left, top, fmax(a.x + a.width, b.x + b.width) - left,
                    fmax(a.y + a.height, b.y + b.height) - top};
}

QpColour qp_faded(QpColour colour, double alpha)
{
    colour.alpha *= (float)alpha;
    return colour;
}

void qp_set_colour(cairo_t *cr, QpColour colour)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
}

void qp_stroke(cairo_t *cr, QpColour colour, double width)
{
    qp_set_colour(cr, colour);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

void qp_fill_rect(cairo_t *cr, QpRect rect, QpColour colour)
{
    qp_set_colour(cr, colour);
    cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
    cairo_fill(cr);
}

void qp_rounded_rect(cairo_t *cr, QpRect rect, double radius)
{
    double right = rect.x + rect.width - radius;
    double bottom = rect.y + rect.height - radius;
    cairo_new_sub_path(cr);
    cairo_arc(cr, right, rect.y + radius, radius, -M_PI_2, 0);
    cairo_arc(cr, right, bottom, radius, 0, M_PI_2);
    cairo_arc(cr, rect.x + radius, bottom, radius, M_PI_2, M_PI);
    cairo_arc(cr, rect.x + radius, rect.y + radius, radius, M_PI, 3 * M_PI_2);
    cairo_close_path(cr);
}
