/* Upright bar graphs for any scale: the face, where each bar is lit, and its read-outs. */
#include "draw/bars.h"

#include <glib/gi18n.h>

#include "draw/figures.h"
#include "draw/text.h"
#include "dsp/decibels.h"

/* In ems. */
static const double margin_ems = 3.1, row_ems = 1.45, widest_pitch_ems = 6.0;
static const double number_ems = 3.1, brief_number_ems = 1.7;
static const double least_font = 10, most_font = 26;
static const double unlit_alpha = 0.11;

static unsigned n_number_rows(const QpBarFace *face)
{
    return face->has_numbers ? 2U + face->has_overs : 0;
}

QpBarLayout qp_bars_fit(const QpBarFace *face, double width, double height)
{
    double font = fmin(height / 26, width / (2 * margin_ems + 1.9 * MIN(face->n_bars, 12)));
    font = floor(CLAMP(font, least_font, most_font));
    double between_scales = width - 2 * margin_ems * font;
    double needed_ems =
        fmax(number_ems * MIN(face->n_bars, 2), brief_number_ems * MIN(face->n_bars, 8));
    bool has_second_scale = between_scales >= needed_ems * least_font;
    double spare = has_second_scale ? 0 : (margin_ems - 0.7) * font;
    double pitch = (between_scales + spare) / face->n_bars;
    pitch = floor(CLAMP(pitch, 2, widest_pitch_ems * font));
    double left = floor((width + spare - pitch * face->n_bars) / 2);
    double numbers_height = ceil(n_number_rows(face) * row_ems * font);
    double top = numbers_height + ceil(0.7 * font);
    return (QpBarLayout){
        .bars = {left, top, pitch * face->n_bars, fmax(floor(height - top - 2.1 * font), 1)},
        .numbers = {0, 0, width, numbers_height},
        .pitch = pitch,
        .bar_width = pitch - 2 * floor(0.15 * pitch + 0.6),
        .font_size = font,
        .has_second_scale = has_second_scale,
    };
}

int qp_bar_length(const QpBarFace *face, const QpBarLayout *layout, double reading)
{
    return (int)lround(qp_scale_position(face->scale, reading) * layout->bars.height);
}

static double y_at(const QpBarFace *face, const QpBarLayout *layout, double reading)
{
    return layout->bars.y + layout->bars.height - qp_bar_length(face, layout, reading);
}

static double middle_of(const QpBarLayout *layout, unsigned bar)
{
    return layout->bars.x + (bar + 0.5) * layout->pitch;
}

static QpRect span_of(const QpBarLayout *layout, unsigned bar, int from, int to)
{
    return (QpRect){middle_of(layout, bar) - layout->bar_width / 2,
                    layout->bars.y + layout->bars.height - to, layout->bar_width, to - from};
}

unsigned qp_bar_patches(const QpBarFace *face, const QpBarLayout *layout, unsigned bar, int length,
                        QpPatch *patches)
{
    const QpColour colours[QP_BAR_ZONES] = {qp_theme.normal, qp_theme.caution, qp_theme.over};
    const int ends[QP_BAR_ZONES] = {qp_bar_length(face, layout, face->scale->caution_reading),
                                    qp_bar_length(face, layout, face->scale->over_reading), length};
    unsigned n = 0;
    int from = 0;
    for (unsigned zone = 0; zone < QP_BAR_ZONES; zone++) {
        int to = MIN(ends[zone], length);
        if (to > from)
            patches[n++] = (QpPatch){span_of(layout, bar, from, to), colours[zone]};
        from = MAX(from, to);
    }
    return n;
}

QpPatch qp_bar_hold_patch(const QpBarFace *face, const QpBarLayout *layout, unsigned bar,
                          int length)
{
    bool over = length > qp_bar_length(face, layout, face->scale->over_reading);
    int thickness = (int)(layout->font_size / 5);
    return (QpPatch){span_of(layout, bar, MAX(length - thickness, 0), length),
                     over ? qp_theme.over : qp_theme.ink};
}

/* Dark on a lit bar, and all but unseen on a dark one. */
QpPatch qp_bar_mark_patch(const QpBarFace *face, const QpBarLayout *layout, const QpMark *mark)
{
    return (QpPatch){{layout->bars.x, y_at(face, layout, mark->reading), layout->bars.width,
                      mark->label ? 1 : 0},
                     qp_faded(qp_theme.well, 0.4)};
}

static void draw_ticks(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout)
{
    QpRect bars = layout->bars;
    for (size_t i = 0; i < face->scale->n_marks; i++) {
        const QpMark *mark = &face->scale->marks[i];
        double y = y_at(face, layout, mark->reading);
        double length = ceil((mark->label ? 0.4 : 0.22) * layout->font_size);
        QpColour colour = mark->label ? qp_theme.ink : qp_theme.dim_ink;
        qp_fill_rect(cr, (QpRect){bars.x - length, y, length, 1}, colour);
        if (!face->scale->has_percent)
            qp_fill_rect(cr, (QpRect){bars.x + bars.width, y, length, 1}, colour);
        if (mark->label)
            qp_fill_rect(cr, (QpRect){bars.x, y, bars.width, 1}, qp_theme.grid);
    }
}

static void draw_label(cairo_t *cr, const QpBarLayout *layout, const char *label, double y,
                       QpColour colour, bool on_right)
{
    if (on_right && !layout->has_second_scale)
        return;
    double gap = 0.65 * layout->font_size;
    double x = on_right ? layout->bars.x + layout->bars.width + gap : layout->bars.x - gap;
    qp_draw_text(cr, label, x, y,
                 (QpTextStyle){layout->font_size, colour, on_right ? QP_ALIGN_LEFT : QP_ALIGN_RIGHT,
                               false, margin_ems * layout->font_size - gap});
}

/* Labels go outwards from the scale's zero; one that would touch the last is left out. */
static void draw_labels(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout, int step)
{
    const QpScale *scale = face->scale;
    size_t zero = 0;
    while (zero + 1 < scale->n_marks && scale->marks[zero].reading < 0)
        zero++;
    double last_y = -INFINITY;
    for (size_t i = zero; i < scale->n_marks; i += step) {
        const QpMark *mark = &scale->marks[i];
        double y = y_at(face, layout, mark->reading);
        if (!mark->label || fabs(y - last_y) < 1.05 * layout->font_size)
            continue;
        last_y = y;
        if (i == zero && step < 0)
            continue;
        g_autofree char *label = face->label_offset == 0
                                     ? g_strdup(mark->label)
                                     : g_strdup_printf("%g", mark->reading + face->label_offset);
        QpColour colour = qp_scale_is_over(scale, mark->reading) ? qp_theme.over : qp_theme.ink;
        draw_label(cr, layout, label, y, colour, false);
        if (!scale->has_percent)
            draw_label(cr, layout, label, y, colour, true);
    }
}

static void draw_percent_row(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout)
{
    static const int percents[] = {100, 50, 30, 20, 10, 5, 3, 1};
    double last_y = -INFINITY;
    for (size_t i = 0; i < G_N_ELEMENTS(percents); i++) {
        double y = y_at(face, layout, qp_db(percents[i] / 100.0));
        if (y - last_y < 1.05 * layout->font_size)
            continue;
        last_y = y;
        g_autofree char *label = g_strdup_printf("%d", percents[i]);
        qp_fill_rect(cr, (QpRect){layout->bars.x + layout->bars.width, y, layout->font_size / 3, 1},
                     qp_theme.dim_ink);
        draw_label(cr, layout, label, y, qp_theme.dim_ink, true);
    }
}

static void draw_reference(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout)
{
    double y = y_at(face, layout, face->reference_reading) + 0.5;
    double size = 0.5 * layout->font_size;
    qp_fill_rect(cr, (QpRect){layout->bars.x, y - 0.5, layout->bars.width, 1}, qp_theme.traces[0]);
    for (int side = -1; side <= 1; side += 2) {
        double x = layout->bars.x + (side > 0 ? layout->bars.width : 0);
        cairo_move_to(cr, x, y);
        cairo_line_to(cr, x + side * size, y - 0.6 * size);
        cairo_line_to(cr, x + side * size, y + 0.6 * size);
        cairo_fill(cr);
    }
}

static void draw_unlit_bars(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout)
{
    for (unsigned bar = 0; bar < face->n_bars; bar++) {
        QpPatch patches[QP_BAR_ZONES];
        unsigned n = qp_bar_patches(face, layout, bar, (int)layout->bars.height, patches);
        for (unsigned i = 0; i < n; i++)
            qp_fill_rect(cr, patches[i].rect, qp_faded(patches[i].colour, unlit_alpha));
    }
}

static void draw_names(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout)
{
    double y = layout->bars.y + layout->bars.height + 1.3 * layout->font_size;
    QpTextStyle style = {fmin(layout->font_size, 0.72 * layout->pitch), qp_theme.ink,
                         QP_ALIGN_CENTRE, true, 0.95 * layout->pitch};
    for (unsigned bar = 0; bar < face->n_bars; bar++)
        qp_draw_text(cr, face->names[bar], middle_of(layout, bar), y, style);
    draw_label(cr, layout, face->unit ? face->unit : face->scale->unit, y, qp_theme.dim_ink, false);
    if (face->scale->has_percent)
        draw_label(cr, layout, "%", y, qp_theme.dim_ink, true);
}

static double row_y(const QpBarLayout *layout, unsigned row)
{
    return (row + 0.5) * row_ems * layout->font_size;
}

void qp_draw_bar_face(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout)
{
    const char *const rows[] = {_("now"), _("max"), _("over")};
    qp_fill_rect(cr, layout->bars, qp_theme.well);
    draw_unlit_bars(cr, face, layout);
    draw_ticks(cr, face, layout);
    draw_labels(cr, face, layout, 1);
    draw_labels(cr, face, layout, -1);
    if (face->scale->has_percent)
        draw_percent_row(cr, face, layout);
    if (!isnan(face->reference_reading))
        draw_reference(cr, face, layout);
    draw_names(cr, face, layout);
    for (unsigned row = 0; row < n_number_rows(face); row++)
        draw_label(cr, layout, rows[row], row_y(layout, row), qp_theme.dim_ink, false);
}

/* Numbers shrink to fit, and lose a decimal only when they would be too small to read. */
static bool is_brief(const QpBarLayout *layout)
{
    return layout->pitch < number_ems * least_font;
}

/* A number in alarm is dark on a lit ground, so that colour is not the only cue. */
static void draw_number(cairo_t *cr, const QpBarLayout *layout, unsigned bar, unsigned row,
                        const char *text, bool alarm)
{
    double x = middle_of(layout, bar);
    double y = row_y(layout, row);
    double font = layout->font_size;
    if (alarm)
        qp_fill_rect(cr,
                     (QpRect){x - layout->pitch / 2 + 1, floor(y - 0.62 * font), layout->pitch - 2,
                              ceil(1.25 * font)},
                     qp_theme.over);
    QpColour colour = row == 1 ? qp_theme.ink : qp_theme.dim_ink;
    double size = fmin(font, layout->pitch / (is_brief(layout) ? brief_number_ems : number_ems));
    if (size >= least_font)
        qp_draw_text(cr, text, x, y,
                     (QpTextStyle){size, alarm ? qp_theme.well : colour, QP_ALIGN_CENTRE, alarm,
                                   layout->pitch - 2});
}

void qp_draw_bar_numbers(cairo_t *cr, const QpBarFace *face, const QpBarLayout *layout,
                         const QpBarNumbers *numbers)
{
    bool brief = is_brief(layout);
    for (unsigned bar = 0; bar < face->n_bars; bar++) {
        const QpBarNumbers *shown = &numbers[bar];
        g_autofree char *now = qp_reading_text(face->scale, shown->reading, brief);
        g_autofree char *max = qp_reading_text(face->scale, shown->max_reading, brief);
        g_autofree char *overs =
            shown->n_overs > 999 ? g_strdup("999+") : g_strdup_printf("%lu", shown->n_overs);
        draw_number(cr, layout, bar, 0, now, false);
        draw_number(cr, layout, bar, 1, max, qp_scale_is_over(face->scale, shown->max_reading));
        if (face->has_overs)
            draw_number(cr, layout, bar, 2, overs, shown->n_overs > 0);
    }
}
