/* Moving-coil meters: the face for any scale, its needles and the read-outs below it. */
#include "draw/needle.h"

#include <glib.h>

#include "draw/text.h"
#include "dsp/decibels.h"

/* Lengths in dial units. Radii are from the pivot, which is hidden below the window. */
static const double window_height = 0.86, captions_height = 0.19, pivot_depth = 1.10;
static const double narrowest = 1.58, widest = 1.90;
static const double arc_radius = 0.80, label_radius = 0.965, tip_radius = 0.885;
static const double hub_radius = 0.37, shoulder_radius = 0.64;
static const double hold_size = 0.034, needle_half_width = 0.0085;
static const double half_sweep = 45.0 * M_PI / 180.0;

QpDial qp_dial_fit(double width, double height)
{
    double unit = fmax(fmin(width / narrowest, height / (window_height + captions_height)), 1);
    double face_width = floor(fmin(width, widest * unit));
    QpRect window = {floor((width - face_width) / 2),
                     floor((height - (window_height + captions_height) * unit) / 2), face_width,
                     floor(window_height * unit)};
    return (QpDial){
        .window = window,
        .captions = {window.x, window.y + window.height, face_width, captions_height * unit},
        .pivot_x = window.x + face_width / 2,
        .pivot_y = window.y + pivot_depth * unit,
        .unit = unit,
    };
}

/* Radians clockwise from upright, for a position from 0 to 1. */
static double angle_of(double position)
{
    return (2 * position - 1) * half_sweep;
}

bool qp_face_is_buff(const QpScale *scale)
{
    return scale->knots == NULL;
}

static QpPosition point_at(const QpDial *dial, double position, double radius)
{
    double angle = angle_of(position);
    return (QpPosition){dial->pivot_x + radius * dial->unit * sin(angle),
                        dial->pivot_y - radius * dial->unit * cos(angle)};
}

static void draw_tick(cairo_t *cr, const QpDial *dial, double position, double length, double width)
{
    QpPosition from = point_at(dial, position, arc_radius);
    QpPosition to = point_at(dial, position, arc_radius + length);
    cairo_set_line_width(cr, fmax(width * dial->unit, 1));
    cairo_move_to(cr, from.x, from.y);
    cairo_line_to(cr, to.x, to.y);
    cairo_stroke(cr);
}

static void draw_band(cairo_t *cr, const QpDial *dial, double from, double to, double width)
{
    cairo_set_line_width(cr, fmax(width * dial->unit, 1));
    cairo_arc(cr, dial->pivot_x, dial->pivot_y, (arc_radius + width / 2) * dial->unit,
              angle_of(from) - M_PI_2, angle_of(to) - M_PI_2);
    cairo_stroke(cr);
}

static void fill_with_gradient(cairo_t *cr, double top, double bottom, QpColour from, QpColour to)
{
    cairo_pattern_t *gradient = cairo_pattern_create_linear(0, top, 0, bottom);
    cairo_pattern_add_color_stop_rgba(gradient, 0, from.red, from.green, from.blue, from.alpha);
    cairo_pattern_add_color_stop_rgba(gradient, 1, to.red, to.green, to.blue, to.alpha);
    cairo_set_source(cr, gradient);
    cairo_fill_preserve(cr);
    cairo_pattern_destroy(gradient);
}

static void stroke_rim(cairo_t *cr, const QpDial *dial)
{
    qp_stroke(cr, qp_theme.grid, fmax(0.008 * dial->unit, 1.5));
}

/* The dial under its bezel's shadow, and the cover of the movement. */
static void draw_ground(cairo_t *cr, const QpDial *dial, bool buff)
{
    QpRect window = dial->window;
    double bottom = window.y + window.height;
    cairo_save(cr);
    qp_rounded_rect(cr, window, 0.035 * dial->unit);
    cairo_clip_preserve(cr);
    fill_with_gradient(cr, window.y, window.y + 0.55 * window.height,
                       buff ? qp_buff_shade : qp_theme.well, buff ? qp_buff : qp_theme.well);
    fill_with_gradient(cr, window.y, window.y + 0.06 * dial->unit, qp_faded(qp_theme.well, 0.5),
                       qp_faded(qp_theme.well, 0));
    stroke_rim(cr, dial);
    cairo_arc(cr, dial->pivot_x, dial->pivot_y, hub_radius * dial->unit, 0, 2 * M_PI);
    fill_with_gradient(cr, dial->pivot_y - hub_radius * dial->unit, bottom, qp_theme.grid,
                       qp_theme.panel);
    stroke_rim(cr, dial);
    cairo_restore(cr);
}

static QpColour ink_at(const QpScale *scale, double reading)
{
    if (qp_face_is_buff(scale))
        return reading >= scale->over_reading ? qp_buff_red : qp_buff_ink;
    return qp_theme.ink;
}

static void draw_ticks(cairo_t *cr, const QpDial *dial, const QpScale *scale)
{
    bool bold = !qp_face_is_buff(scale) && scale->n_marks < 10;
    for (size_t i = 0; i < scale->n_marks; i++) {
        const QpMark *mark = &scale->marks[i];
        double width = bold ? 0.017 : 0.009;
        bool major = mark->label || mark->reading == scale->over_reading;
        qp_set_colour(cr, ink_at(scale, mark->reading));
        draw_tick(cr, dial, qp_scale_position(scale, mark->reading), major ? 0.09 : 0.055,
                  major ? width : 0.7 * width);
    }
}

/* A label that would touch the one before it is left out; its tick stays. */
static void draw_labels(cairo_t *cr, const QpDial *dial, const QpScale *scale)
{
    double size = scale->unit[0] == '\0' ? 0.125 : 0.070;
    QpTextStyle style = {.size = size * dial->unit, .align = QP_ALIGN_CENTRE, .bold = true};
    double free_from = -INFINITY;
    for (size_t i = 0; i < scale->n_marks; i++) {
        const QpMark *mark = &scale->marks[i];
        if (!mark->label)
            continue;
        double position = qp_scale_position(scale, mark->reading);
        double along = angle_of(position) * label_radius * dial->unit;
        double half_width = qp_text_width(mark->label, style) / 2;
        if (along - half_width < free_from)
            continue;
        free_from = along + half_width + 0.1 * style.size;
        QpPosition at = point_at(dial, position, label_radius + (size - 0.07) / 3);
        style.colour = ink_at(scale, mark->reading);
        qp_draw_text(cr, mark->label, at.x, at.y, style);
    }
}

static void draw_percent_row(cairo_t *cr, const QpDial *dial, const QpScale *scale)
{
    QpTextStyle style = {.size = 0.048 * dial->unit, .align = QP_ALIGN_CENTRE};
    style.colour = ink_at(scale, -INFINITY);
    for (int percent = qp_face_is_buff(scale) ? 0 : 20; percent <= 100; percent += 20) {
        double position = qp_scale_position(scale, qp_db(percent / 100.0));
        g_autofree char *label = g_strdup_printf(percent == 100 ? "%d%%" : "%d", percent);
        qp_set_colour(cr, style.colour);
        draw_tick(cr, dial, position, -0.025, 0.006);
        QpPosition at = point_at(dial, position, arc_radius - 0.07);
        if (qp_face_is_buff(scale) || percent % 40 == 20)
            qp_draw_text(cr, label, at.x, at.y, style);
    }
}

/* The BBC's and the EBU's faces have no arc, and no red. */
static void draw_arc(cairo_t *cr, const QpDial *dial, const QpScale *scale)
{
    if (scale == &qp_scale_bbc || scale == &qp_scale_ebu)
        return;
    double over = qp_scale_position(scale, scale->over_reading);
    qp_set_colour(cr, ink_at(scale, -INFINITY));
    draw_band(cr, dial, 0, over, 0.008);
    qp_set_colour(cr, qp_face_is_buff(scale) ? qp_buff_red : qp_theme.over);
    draw_band(cr, dial, over, 1, 0.04);
}

void qp_draw_needle_face(cairo_t *cr, const QpDial *dial, const QpNeedleFace *face)
{
    bool buff = qp_face_is_buff(face->scale);
    draw_ground(cr, dial, buff);
    draw_arc(cr, dial, face->scale);
    draw_ticks(cr, dial, face->scale);
    draw_labels(cr, dial, face->scale);
    if (face->scale->has_percent)
        draw_percent_row(cr, dial, face->scale);
    QpTextStyle style = {(buff ? 0.14 : 0.058) * dial->unit, buff ? qp_buff_ink : qp_theme.dim_ink,
                         QP_ALIGN_CENTRE, true, 0.4 * dial->unit};
    if (face->legend)
        qp_draw_text(cr, face->legend, dial->pivot_x,
                     dial->window.y + (buff ? 0.58 : 0.80) * dial->unit, style);
}

/* A needle tapers from the hub to its tip. */
static void draw_needle_from(cairo_t *cr, const QpDial *dial, double position, QpColour colour,
                             double radius)
{
    double angle = angle_of(position);
    double hub_half = fmax(needle_half_width * dial->unit, 1.2);
    double tip_half = fmax(0.45 * hub_half, 0.8);
    double half =
        tip_half + (hub_half - tip_half) * (tip_radius - radius) / (tip_radius - hub_radius);
    QpPosition root = point_at(dial, position, radius);
    QpPosition tip = point_at(dial, position, tip_radius);
    cairo_move_to(cr, root.x - half * cos(angle), root.y - half * sin(angle));
    cairo_line_to(cr, tip.x - tip_half * cos(angle), tip.y - tip_half * sin(angle));
    cairo_line_to(cr, tip.x + tip_half * cos(angle), tip.y + tip_half * sin(angle));
    cairo_line_to(cr, root.x + half * cos(angle), root.y + half * sin(angle));
    qp_set_colour(cr, colour);
    cairo_fill(cr);
}

void qp_draw_needle(cairo_t *cr, const QpDial *dial, double position, QpColour colour)
{
    draw_needle_from(cr, dial, position, colour, hub_radius);
}

void qp_draw_needle_tip(cairo_t *cr, const QpDial *dial, double position, QpColour colour)
{
    draw_needle_from(cr, dial, position, colour, shoulder_radius);
}

static QpRect bounds_of(QpPosition a, QpPosition b, double margin)
{
    double left = floor(fmin(a.x, b.x) - margin);
    double top = floor(fmin(a.y, b.y) - margin);
    return (QpRect){left, top, ceil(fmax(a.x, b.x) + margin) - left,
                    ceil(fmax(a.y, b.y) + margin) - top};
}

QpRect qp_needle_bounds(const QpDial *dial, double position)
{
    return bounds_of(point_at(dial, position, hub_radius), point_at(dial, position, tip_radius),
                     1.5 * needle_half_width * dial->unit + 2);
}

static QpPosition hold_tip(const QpDial *dial, double position, unsigned lane)
{
    return point_at(dial, position, arc_radius - 0.008 - lane * hold_size);
}

void qp_draw_needle_hold(cairo_t *cr, const QpDial *dial, double position, unsigned lane,
                         QpColour colour)
{
    QpPosition tip = hold_tip(dial, position, lane);
    double size = hold_size * dial->unit;
    cairo_save(cr);
    cairo_translate(cr, tip.x, tip.y);
    cairo_rotate(cr, angle_of(position));
    cairo_move_to(cr, 0, 0);
    cairo_line_to(cr, size / 2, size);
    cairo_line_to(cr, -size / 2, size);
    qp_set_colour(cr, qp_faded(colour, 0.6));
    cairo_fill(cr);
    cairo_restore(cr);
}

QpRect qp_needle_hold_bounds(const QpDial *dial, double position, unsigned lane)
{
    QpPosition tip = hold_tip(dial, position, lane);
    return bounds_of(tip, tip, 1.2 * hold_size * dial->unit + 1);
}

static void draw_caption(cairo_t *cr, QpRect cell, const QpCaption *caption)
{
    double size = 0.50 * cell.height;
    double y = cell.y + 0.56 * cell.height;
    if (caption->name)
        qp_draw_text(cr, caption->name, cell.x + 0.20 * cell.width, y,
                     (QpTextStyle){size, caption->colour, QP_ALIGN_RIGHT, true, 0.19 * cell.width});
    if (caption->value)
        qp_draw_text(cr, caption->value, cell.x + 0.39 * cell.width, y,
                     (QpTextStyle){size, qp_theme.ink, QP_ALIGN_CENTRE, true, 0.32 * cell.width});
    if (caption->detail)
        qp_draw_text(
            cr, caption->detail, cell.x + 0.58 * cell.width, qp_text_y_beside(0.62 * size, size, y),
            (QpTextStyle){0.62 * size, qp_theme.dim_ink, QP_ALIGN_LEFT, false, 0.39 * cell.width});
}

void qp_draw_captions(cairo_t *cr, const QpDial *dial, const QpCaption *captions, unsigned n)
{
    QpRect cell = dial->captions;
    cell.width *= n == 1 ? 0.8 : 1.0 / n;
    cell.x += (dial->captions.width - n * cell.width) / 2;
    for (unsigned i = 0; i < n; i++) {
        draw_caption(cr, cell, &captions[i]);
        cell.x += cell.width;
    }
}

void qp_linear_scale_set(QpLinearScale *self, double low, double high, size_t n_divisions,
                         size_t n_per_label, char *(*format)(double reading))
{
    for (size_t i = 0; i <= n_divisions; i++) {
        double reading = low + (high - low) * (double)i / (double)n_divisions;
        g_autofree char *label = format(reading);
        g_strlcpy(self->labels[i], label, sizeof self->labels[i]);
        self->marks[i] = (QpMark){reading, i % n_per_label ? NULL : self->labels[i]};
    }
    self->knots[0] = (QpKnot){low, 0};
    self->knots[1] = (QpKnot){high, 1};
    self->scale.knots = self->knots;
    self->scale.n_knots = G_N_ELEMENTS(self->knots);
    self->scale.marks = self->marks;
    self->scale.n_marks = n_divisions + 1;
}
