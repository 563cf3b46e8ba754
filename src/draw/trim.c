/* Centre-zero scales of ±1 dB for trimming, one row for each channel. */
#include "draw/trim.h"

#include <glib.h>
#include <math.h>

#include "base/number_format.h"
#include "draw/text.h"

enum {
    LEAST_PITCH = 30,
    TALL_PITCH = 72,
    MOST_PITCH = 260,
    RULER_HEIGHT = 22,
    TICKS_PER_SIDE = 10,
};

/* Widths, in ems of the layout's font. */
static const double margin_em = 1, name_em = 7, arrow_em = 2, details_em = 25;

double qp_trim_least_height(unsigned n_rows)
{
    return RULER_HEIGHT + n_rows * LEAST_PITCH;
}

static double error_size(const QpTrimLayout *layout)
{
    return fmin(0.62 * layout->row.height, (layout->is_tall ? 3 : 1.9) * layout->font_size);
}

static double error_width(const QpTrimLayout *layout)
{
    return 4.6 * error_size(layout);
}

static double details_width(const QpTrimLayout *layout)
{
    return layout->is_tall ? 0 : details_em * layout->font_size;
}

QpTrimLayout qp_trim_fit(unsigned n_rows, double width, double height)
{
    double pitch = floor(CLAMP((height - RULER_HEIGHT) / MAX(n_rows, 1), LEAST_PITCH, MOST_PITCH));
    QpTrimLayout layout = {.n_rows = n_rows, .pitch = pitch, .is_tall = pitch >= TALL_PITCH};
    double font = floor(fmin(width / 66, pitch * (layout.is_tall ? 0.19 : 0.36)));
    layout.font_size = font = CLAMP(font, 11, 26);
    layout.row = (QpRect){0, RULER_HEIGHT, width, pitch - (layout.is_tall ? 6 : 2)};
    double left = (margin_em + name_em + arrow_em) * font;
    double right =
        width - (margin_em + arrow_em) * font - error_width(&layout) - details_width(&layout);
    double below = layout.is_tall ? 1.7 * font : 0;
    double track_height = round((layout.row.height - below) * (layout.is_tall ? 0.66 : 0.72));
    layout.track =
        (QpRect){round(left), round(RULER_HEIGHT + (layout.row.height - below - track_height) / 2),
                 2 * floor(fmax(right - left, 2) / 2), track_height};
    layout.track.y += round(0.15 * below);
    return layout;
}

static QpRect in_row(const QpTrimLayout *layout, QpRect rect, unsigned row)
{
    rect.y += row * layout->pitch;
    return rect;
}

static double x_of(QpRect track, double db)
{
    return round(track.x + track.width / 2 * (1 + CLAMP(db / QP_TRIM_RANGE_DB, -1, 1)));
}

static QpRect span_of(QpRect track, double low_db, double high_db)
{
    double x = x_of(track, low_db);
    return (QpRect){x, track.y, x_of(track, high_db) - x, track.height};
}

static void draw_ruler(cairo_t *cr, const QpTrimLayout *layout)
{
    int step = layout->track.width > 520 ? 2 : 5;
    for (int tick = -TICKS_PER_SIDE; tick <= TICKS_PER_SIDE; tick += step) {
        double db = QP_TRIM_RANGE_DB * tick / TICKS_PER_SIDE;
        g_autofree char *label = qp_format_signed(db, tick % TICKS_PER_SIDE ? 1 : 0,
                                                  abs(tick) == TICKS_PER_SIDE ? "dB" : "");
        qp_draw_text(cr, label, x_of(layout->track, db), RULER_HEIGHT / 2.0,
                     (QpTextStyle){fmin(layout->font_size + 1, 17),
                                   tick ? qp_theme.dim_ink : qp_theme.ink, QP_ALIGN_CENTRE, !tick,
                                   0});
    }
}

static void draw_track(cairo_t *cr, QpRect track, double tolerance_db)
{
    qp_fill_rect(cr, track, qp_theme.well);
    qp_fill_rect(cr, span_of(track, -tolerance_db, tolerance_db), qp_faded(qp_theme.normal, 0.16));
    for (int tick = -TICKS_PER_SIDE; tick <= TICKS_PER_SIDE; tick++) {
        double x = x_of(track, QP_TRIM_RANGE_DB * tick / TICKS_PER_SIDE);
        double length = round(track.height * (tick % 5 ? 0.16 : 0.3));
        qp_fill_rect(cr, (QpRect){x, track.y, 1, length}, qp_theme.dim_ink);
        qp_fill_rect(cr, (QpRect){x, track.y + track.height - length, 1, length}, qp_theme.dim_ink);
    }
    qp_fill_rect(cr, (QpRect){x_of(track, 0) - 1, track.y - 3, 2, track.height + 6}, qp_theme.ink);
}

void qp_draw_trim_face(cairo_t *cr, const QpTrimLayout *layout, double tolerance_db)
{
    draw_ruler(cr, layout);
    for (unsigned row = 0; row < layout->n_rows; row++) {
        qp_rounded_rect(cr, in_row(layout, layout->row, row), 6);
        qp_set_colour(cr, qp_theme.panel);
        cairo_fill(cr);
        draw_track(cr, in_row(layout, layout->track, row), tolerance_db);
    }
}

static void draw_name(cairo_t *cr, const QpTrimLayout *layout, QpRect track,
                      const QpTrimTexts *texts)
{
    double font = layout->font_size, x = margin_em * font, y = track.y + track.height / 2;
    QpTextStyle name = {(layout->is_tall ? 2.3 : 1.15) * font, qp_theme.ink, QP_ALIGN_LEFT, true,
                        name_em * font};
    QpTextStyle remark = {font, texts->is_faulty ? qp_theme.over : qp_theme.dim_ink, QP_ALIGN_LEFT,
                          texts->is_faulty, (name_em + (layout->is_tall ? arrow_em : 0)) * font};
    if (layout->is_tall) {
        qp_draw_text(cr, texts->name, x, y, name);
        qp_draw_text(cr, texts->remark, x, track.y + track.height + 1.1 * font, remark);
    } else {
        qp_draw_text(cr, texts->name, x, *texts->remark ? y - 0.6 * font : y, name);
        qp_draw_text(cr, texts->remark, x, y + 0.65 * font, remark);
    }
}

static void draw_details(cairo_t *cr, const QpTrimLayout *layout, QpRect track,
                         const QpTrimTexts *texts)
{
    double font = layout->font_size, right = layout->row.width - margin_em * font;
    QpTextStyle style = {font, qp_faded(qp_theme.ink, 0.85), QP_ALIGN_LEFT, false, 0};
    if (layout->is_tall) {
        g_autofree char *line = g_strconcat(texts->details[0], "\u2002 ", texts->details[1], NULL);
        style.max_width = right - track.x;
        qp_draw_text(cr, line, track.x, track.y + track.height + 1.1 * font, style);
        return;
    }
    style.max_width = details_width(layout) - 1.5 * font;
    for (int i = 0; i < 2; i++)
        qp_draw_text(cr, texts->details[i], right - style.max_width,
                     track.y + track.height / 2 + (i - 0.5) * 1.25 * font, style);
}

void qp_draw_trim_texts(cairo_t *cr, const QpTrimLayout *layout, unsigned row,
                        const QpTrimTexts *texts)
{
    QpRect track = in_row(layout, layout->track, row);
    double right = layout->row.width - margin_em * layout->font_size - details_width(layout);
    draw_name(cr, layout, track, texts);
    draw_details(cr, layout, track, texts);
    qp_draw_text(cr, texts->error, right, track.y + track.height / 2,
                 (QpTextStyle){error_size(layout), texts->colour, QP_ALIGN_RIGHT, true,
                               error_width(layout)});
}

QpRect qp_trim_pointer_bounds(const QpTrimLayout *layout, unsigned row)
{
    QpRect track = in_row(layout, layout->track, row);
    double beyond = arrow_em * layout->font_size;
    return (QpRect){track.x - beyond, track.y - 2, track.width + 2 * beyond, track.height + 4};
}

static void trace_arrow(cairo_t *cr, const QpTrimLayout *layout, QpRect track, double db)
{
    double base = x_of(track, db) + copysign(4, db), middle = track.y + track.height / 2;
    double length = arrow_em * layout->font_size - 8, half = fmin(track.height / 2 - 1, length);
    cairo_move_to(cr, base, middle - half);
    cairo_line_to(cr, base + copysign(length, db), middle);
    cairo_line_to(cr, base, middle + half);
    cairo_close_path(cr);
}

void qp_draw_trim_pointer(cairo_t *cr, const QpTrimLayout *layout, unsigned row,
                          QpTrimPointer pointer)
{
    QpRect track = in_row(layout, layout->track, row);
    double db = pointer.error_db, half = layout->is_tall ? 5 : 4;
    if (isnan(db))
        return;
    QpRect bar = span_of(track, fmin(db, 0), fmax(db, 0));
    bar.y += round(0.3 * track.height);
    bar.height -= 2 * round(0.3 * track.height);
    qp_fill_rect(cr, bar, qp_faded(pointer.colour, 0.5));
    if (fabs(db) > QP_TRIM_RANGE_DB + 0.005)
        trace_arrow(cr, layout, track, db);
    else
        cairo_rectangle(cr, x_of(track, db) - half, track.y, 2 * half, track.height);
    qp_set_colour(cr, pointer.is_held ? qp_theme.well : pointer.colour);
    cairo_fill_preserve(cr);
    qp_stroke(cr, pointer.colour, 2);
}
