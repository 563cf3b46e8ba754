/* The correlation meter: a bar that grows from the middle, lying or upright as its area is. */
#include "draw/correlation.h"

#include <glib.h>
#include <math.h>

#include "draw/text.h"

static bool is_lying(QpRect area)
{
    return area.width > 2 * area.height;
}

static double font_size(QpRect area)
{
    double size = is_lying(area) ? area.height / 3 : fmin(area.height / 26, area.width / 6);
    return floor(CLAMP(size, 10, 22));
}

static QpRect track_of(QpRect area)
{
    double font = font_size(area);
    if (is_lying(area))
        return (QpRect){area.x + font, floor(area.y + 0.3 * font), floor(area.width - 6 * font),
                        floor(area.height - 1.9 * font)};
    return (QpRect){floor(area.x + area.width / 2), area.y + 3 * font, 2 * font,
                    fmax(area.height - 4 * font, 1)};
}

/* The part of the track between two values, and at least `least` pixels of it. */
static QpRect span_of(QpRect area, double low, double high, double least)
{
    QpRect track = track_of(area);
    double length = is_lying(area) ? track.width : track.height;
    double from = round((low + 1) / 2 * length);
    double size = round((high + 1) / 2 * length) - from;
    if (size < least) {
        from -= floor(least / 2);
        size = least;
    }
    if (is_lying(area))
        return (QpRect){track.x + from, track.y, size, track.height};
    return (QpRect){track.x, track.y + length - from - size, track.width, size};
}

void qp_draw_correlation_face(cairo_t *cr, QpRect area)
{
    static const char *const labels[] = {"-1", NULL, "0", NULL, "+1"};
    double font = font_size(area);
    qp_fill_rect(cr, track_of(area), qp_theme.well);
    qp_fill_rect(cr, span_of(area, -1, 0, 0), qp_faded(qp_theme.over, 0.13));
    qp_fill_rect(cr, span_of(area, 0, 1, 0), qp_faded(qp_theme.normal, 0.11));
    for (int i = 0; i < 5; i++) {
        QpRect tick = span_of(area, i / 2.0 - 1, i / 2.0 - 1, 1);
        qp_fill_rect(cr, tick, labels[i] ? qp_theme.dim_ink : qp_theme.grid);
        if (labels[i] && is_lying(area))
            qp_draw_text(cr, labels[i], tick.x, tick.y + tick.height + 0.85 * font,
                         (QpTextStyle){font, qp_theme.ink, QP_ALIGN_CENTRE, false, 0});
        else if (labels[i])
            qp_draw_text(cr, labels[i], tick.x - 0.5 * font, tick.y,
                         (QpTextStyle){font, qp_theme.ink, QP_ALIGN_RIGHT, false, 0});
    }
}

QpPatch qp_correlation_patch(QpRect area, double correlation)
{
    if (isnan(correlation))
        return (QpPatch){0};
    correlation = CLAMP(correlation, -1, 1);
    return (QpPatch){span_of(area, fmin(correlation, 0), fmax(correlation, 0), 3),
                     correlation < 0 ? qp_theme.over : qp_theme.normal};
}

QpRect qp_correlation_number_bounds(QpRect area)
{
    double font = font_size(area);
    if (is_lying(area))
        return (QpRect){area.x + area.width - 4.5 * font, area.y, 4.5 * font, 2 * font};
    return (QpRect){area.x, area.y, area.width, 2 * font};
}

void qp_draw_correlation_number(cairo_t *cr, QpRect area, const char *text)
{
    QpRect cell = qp_correlation_number_bounds(area);
    qp_draw_text(
        cr, text, cell.x + cell.width / 2, cell.y + 0.45 * cell.height,
        (QpTextStyle){1.3 * font_size(area), qp_theme.ink, QP_ALIGN_CENTRE, true, cell.width});
}
