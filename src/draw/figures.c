/* Numeric read-outs: a reading as text, and a panel of figures such as R 128's. */
#include "draw/figures.h"

#include <math.h>

#include "base/number_format.h"
#include "draw/text.h"

static const double lead_share = 0.36;

char *qp_reading_text(const QpScale *scale, double reading, bool brief)
{
    if (isnan(reading))
        return g_strdup("–");
    if (scale->unit[0] != '\0')
        return qp_format_signed(reading, brief || reading <= -99.95 ? 0 : 1, "");
    /* The BBC's numbers mean nothing below the first mark. */
    if (reading < scale->marks[0].reading - 0.005)
        return g_strdup_printf("< %g", scale->marks[0].reading);
    return qp_format_number(reading, brief ? 1 : 2, "");
}

/* `size` is the value's; `y` is the middle of the value. */
static void draw_figure(cairo_t *cr, const QpFigure *figure, double x, double y, double width,
                        double size, double small_size)
{
    QpTextStyle small = {small_size, qp_theme.dim_ink, QP_ALIGN_LEFT, false, 0.96 * width};
    qp_draw_text(cr, figure->title, x, y - 0.48 * size - 0.75 * small_size, small);
    QpTextStyle large = {size, figure->colour, QP_ALIGN_LEFT, true, 0.68 * width};
    double used = qp_draw_text(cr, figure->value, x, y, large) + 0.3 * small_size;
    small.max_width = width - used;
    small.size *= 0.9;
    qp_draw_text(cr, figure->unit, x + used, qp_text_y_beside(small.size, size, y), small);
}

void qp_draw_figures(cairo_t *cr, QpRect area, const QpFigure *figures, unsigned n,
                     const char *note)
{
    unsigned n_columns = MAX(n / 2, 1);
    double lead_width = lead_share * area.width;
    double width = (area.width - lead_width) / n_columns;
    double size = fmin(0.23 * area.height, 0.235 * width);
    double small_size = fmax(0.52 * size, 10);
    double lead_size = fmin(0.50 * area.height, 0.245 * lead_width);
    double middle = area.y + area.height / 2;
    draw_figure(cr, &figures[0], area.x, middle, lead_width, lead_size, small_size);
    qp_draw_text(cr, note, area.x, middle + 0.48 * lead_size + 0.85 * small_size,
                 (QpTextStyle){small_size, qp_theme.ink, QP_ALIGN_LEFT, false, 0.95 * lead_width});
    for (unsigned i = 1; i < n; i++) {
        unsigned row = (i - 1) / n_columns;
        double y = middle + (row - 0.5) * (1.35 * size + 1.3 * small_size) + 0.5 * small_size;
        draw_figure(cr, &figures[i], area.x + lead_width + (i - 1) % n_columns * width, y, width,
                    size, small_size);
    }
}
