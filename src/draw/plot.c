/* A plot on any cairo_t: labelled axes, traces, a legend, markers and a cursor. */
#include "draw/plot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/c_locale_text.h"
#include "base/number_format.h"
#include "draw/text.h"

static const double cursor_reach_px = 3;

typedef struct {
    cairo_t *cr;
    const QpPlot *plot;
    const QpTheme *theme;
    QpRect area;
    double font;
} Sheet;

static Sheet sheet_for(cairo_t *cr, const QpPlot *plot, double width, double height)
{
    double fitting = floor(fmin(height / 24, width / 55));
    double font = plot->font_size > 0 ? plot->font_size : CLAMP(fitting, 11, 16);
    double left = ceil(3.6 * font);
    double top = ceil(1.8 * font);
    double bottom = ceil((plot->x.title ? 3.0 : 1.7) * font);
    QpRect area = {left, top, fmax(floor(width - left - 1.4 * font), 1),
                   fmax(floor(height - top - bottom), 1)};
    return (Sheet){cr, plot, plot->theme ? plot->theme : &qp_theme, area, font};
}

QpRect qp_plot_area(const QpPlot *plot, double width, double height)
{
    return sheet_for(NULL, plot, width, height).area;
}

static double x_at(const Sheet *sheet, double value)
{
    double fraction = qp_axis_fraction(&sheet->plot->x, value);
    return sheet->area.x + CLAMP(fraction, -1, 2) * sheet->area.width;
}

static double y_at(const Sheet *sheet, double value)
{
    double fraction = qp_axis_fraction(&sheet->plot->y, value);
    return sheet->area.y + (1 - CLAMP(fraction, -1, 2)) * sheet->area.height;
}

static QpTextStyle style_of(const Sheet *sheet, double align)
{
    return (QpTextStyle){.size = sheet->font, .colour = sheet->theme->dim_ink, .align = align};
}

static QpColour colour_of(const Sheet *sheet, size_t trace)
{
    QpColour own = sheet->plot->traces[trace].colour;
    return own.alpha > 0 ? own : sheet->theme->traces[trace % G_N_ELEMENTS(qp_theme.traces)];
}

static void draw_x_label(const Sheet *sheet, const QpTick *tick, const char *unit, double y)
{
    QpTextStyle style = style_of(sheet, QP_ALIGN_CENTRE);
    g_autofree char *label = g_strjoin(" ", tick->label, unit, NULL);
    double edge = sheet->area.x + sheet->area.width + 1.3 * sheet->font;
    double x = fmin(floor(x_at(sheet, tick->value)), edge - qp_text_width(label, style) / 2);
    qp_draw_text(sheet->cr, label, x, y, style);
}

/* With no title to carry it, the unit follows the last label. */
static void draw_x_axis(const Sheet *sheet)
{
    const QpAxis *axis = &sheet->plot->x;
    QpRect area = sheet->area;
    QpTick ticks[QP_MAX_TICKS];
    const char *unit = axis->title ? NULL : qp_text_translated(axis->unit);
    double y = area.y + area.height + 0.95 * sheet->font;
    for (size_t i = qp_axis_ticks(axis, area.width / (4.5 * sheet->font), ticks); i-- > 0;) {
        qp_fill_rect(sheet->cr,
                     (QpRect){floor(x_at(sheet, ticks[i].value)), area.y, 1, area.height},
                     qp_faded(sheet->theme->grid, ticks[i].label[0] ? 1 : 0.45));
        if (ticks[i].label[0])
            draw_x_label(sheet, &ticks[i], g_steal_pointer(&unit), y);
    }
    g_autofree char *heading = qp_axis_heading(axis);
    if (axis->title)
        qp_draw_text(sheet->cr, heading, area.x + area.width / 2, y + 1.3 * sheet->font,
                     style_of(sheet, QP_ALIGN_CENTRE));
}

static void draw_y_axis(const Sheet *sheet)
{
    QpRect area = sheet->area;
    QpTick ticks[QP_MAX_TICKS];
    size_t n = qp_axis_ticks(&sheet->plot->y, area.height / (1.9 * sheet->font), ticks);
    QpTextStyle style = style_of(sheet, QP_ALIGN_RIGHT);
    style.max_width = area.x - 0.5 * sheet->font;
    for (size_t i = 0; i < n; i++) {
        double y = floor(y_at(sheet, ticks[i].value));
        qp_fill_rect(sheet->cr, (QpRect){area.x, y, area.width, 1},
                     qp_faded(sheet->theme->grid, ticks[i].label[0] ? 1 : 0.45));
        qp_draw_text(sheet->cr, ticks[i].label, style.max_width, y, style);
    }
    g_autofree char *heading = qp_axis_heading(&sheet->plot->y);
    qp_draw_text(sheet->cr, heading, area.x, 0.45 * area.y, style_of(sheet, QP_ALIGN_LEFT));
}

static size_t n_named(const QpPlot *plot)
{
    size_t n = 0;
    for (size_t i = 0; i < plot->n_traces; i++)
        n += plot->traces[i].name != NULL;
    return n;
}

static void draw_key(const Sheet *sheet, size_t trace, double right, double y)
{
    QpTraceStyle style = sheet->plot->traces[trace].style;
    double length = 1.3 * sheet->font;
    double height = style == QP_TRACE_FILLED || style >= QP_TRACE_BARS ? 0.6 * sheet->font : 2;
    QpRect key = {right - length, round(y - height / 2), length, height};
    qp_fill_rect(sheet->cr, key, colour_of(sheet, trace));
    if (style == QP_TRACE_DASHED)
        qp_fill_rect(sheet->cr, (QpRect){key.x + length / 3, key.y, length / 3, height},
                     sheet->theme->panel);
}

static void draw_legend(const Sheet *sheet)
{
    double x = sheet->area.x + sheet->area.width;
    double y = 0.45 * sheet->area.y;
    QpTextStyle style = style_of(sheet, QP_ALIGN_RIGHT);
    style.max_width =
        fmax(0.8 * sheet->area.width / (double)n_named(sheet->plot) - 2.7 * sheet->font, 1);
    for (size_t i = sheet->plot->n_traces; i-- > 0;) {
        if (!sheet->plot->traces[i].name)
            continue;
        x -= qp_draw_text(sheet->cr, qp_text_translated(sheet->plot->traces[i].name), x, y, style);
        draw_key(sheet, i, x - 0.4 * sheet->font, y);
        x -= 2.7 * sheet->font;
    }
}

void qp_plot_draw_frame(cairo_t *cr, const QpPlot *plot, double width, double height)
{
    Sheet sheet = sheet_for(cr, plot, width, height);
    qp_fill_rect(cr, sheet.area, sheet.theme->well);
    draw_x_axis(&sheet);
    draw_y_axis(&sheet);
    if (n_named(plot) > 1)
        draw_legend(&sheet);
}

static void draw_ring(const Sheet *sheet, double x, double y, QpColour colour)
{
    cairo_arc(sheet->cr, x, y, 0.3 * sheet->font, 0, 2 * M_PI);
    qp_stroke(sheet->cr, colour, 1.5);
}

static void draw_marker(const Sheet *sheet, const QpMarker *marker)
{
    QpRect area = sheet->area;
    double x = isnan(marker->x) ? area.x : x_at(sheet, marker->x);
    double y = isnan(marker->y) ? area.y : y_at(sheet, marker->y);
    if (x < area.x || x > area.x + area.width || y < area.y || y > area.y + area.height)
        return;
    QpColour colour = qp_faded(sheet->theme->ink, 0.75);
    if (isnan(marker->x))
        qp_fill_rect(sheet->cr, (QpRect){x, floor(y), area.width, 1}, colour);
    else if (isnan(marker->y))
        qp_fill_rect(sheet->cr, (QpRect){floor(x), y, 1, area.height}, colour);
    else
        draw_ring(sheet, x, y, colour);
    if (!marker->label)
        return;
    QpTextStyle style = {.size = sheet->font, .colour = sheet->theme->ink};
    double gap = 0.5 * sheet->font;
    double width = qp_text_width(marker->label, style);
    qp_draw_text(sheet->cr, marker->label,
                 x + gap + width < area.x + area.width ? x + gap : x - gap - width,
                 fmax(y - 0.75 * sheet->font, area.y + 0.75 * sheet->font), style);
}

static void clip_to_area(const Sheet *sheet)
{
    cairo_rectangle(sheet->cr, sheet->area.x, sheet->area.y, sheet->area.width, sheet->area.height);
    cairo_clip(sheet->cr);
}

void qp_plot_draw_data(cairo_t *cr, const QpPlot *plot, double width, double height)
{
    Sheet sheet = sheet_for(cr, plot, width, height);
    cairo_save(cr);
    clip_to_area(&sheet);
    for (size_t i = 0; i < plot->n_traces; i++)
        qp_draw_trace(cr, &plot->traces[i], &plot->x, &plot->y, sheet.area, colour_of(&sheet, i));
    for (size_t i = 0; i < plot->n_markers; i++)
        draw_marker(&sheet, &plot->markers[i]);
    cairo_restore(cr);
}

void qp_plot_draw(cairo_t *cr, const QpPlot *plot, double width, double height)
{
    qp_plot_draw_frame(cr, plot, width, height);
    qp_plot_draw_data(cr, plot, width, height);
}

/* False if the trace has no name, or does not reach the cursor. */
static bool pick(const Sheet *sheet, const QpTrace *trace, double x, size_t *point)
{
    double fraction = qp_axis_fraction(&sheet->plot->x, x);
    double reach = cursor_reach_px / sheet->area.width;
    double low = qp_axis_value(&sheet->plot->x, fraction - reach);
    double high = qp_axis_value(&sheet->plot->x, fraction + reach);
    if (!trace->name || trace->n_points == 0 || high < qp_trace_x(trace, 0) ||
        low > qp_trace_x(trace, trace->n_points - 1))
        return false;
    *point = qp_trace_pick(trace, low, high);
    return true;
}

static void append_value(GString *text, const QpAxis *axis, double value)
{
    g_autofree char *number =
        qp_format_number(value, axis->decimals, axis->unit ? qp_text_translated(axis->unit) : "");
    g_string_append(text, number);
}

/* Each value follows the place where it was found, unless that is the place last named. */
char *qp_plot_read_out(const QpPlot *plot, double width, double height, double x)
{
    Sheet sheet = sheet_for(NULL, plot, width, height);
    GString *text = g_string_new(NULL);
    double named_x = NAN;
    for (size_t i = 0; i < plot->n_traces; i++) {
        const QpTrace *trace = &plot->traces[i];
        size_t point;
        if (!pick(&sheet, trace, x, &point))
            continue;
        if (qp_trace_x(trace, point) != named_x) {
            named_x = qp_trace_x(trace, point);
            g_string_append(text, text->len ? "   " : "");
            append_value(text, &plot->x, named_x);
        }
        g_autoptr(GString) figure = g_string_new(qp_trace_bound(trace, point));
        g_string_append(figure, figure->len ? " " : "");
        append_value(figure, &plot->y, trace->y[point]);
        g_string_append(text, "   ");
        g_string_append_printf(text, _("%s: %s"), qp_text_translated(trace->name), figure->str);
    }
    if (text->len == 0)
        append_value(text, &plot->x, x);
    return g_string_free(text, FALSE);
}

void qp_plot_draw_cursor(cairo_t *cr, const QpPlot *plot, double width, double height, double x)
{
    Sheet sheet = sheet_for(cr, plot, width, height);
    QpRect area = sheet.area;
    cairo_save(cr);
    clip_to_area(&sheet);
    qp_fill_rect(cr, (QpRect){floor(x_at(&sheet, x)), area.y, 1, area.height},
                 sheet.theme->dim_ink);
    for (size_t i = 0, point; i < plot->n_traces; i++)
        if (pick(&sheet, &plot->traces[i], x, &point) && isfinite(plot->traces[i].y[point]))
            draw_ring(&sheet, x_at(&sheet, qp_trace_x(&plot->traces[i], point)),
                      y_at(&sheet, plot->traces[i].y[point]), colour_of(&sheet, i));
    cairo_restore(cr);
    g_autofree char *text = qp_plot_read_out(plot, width, height, x);
    qp_fill_rect(cr, (QpRect){0, 0, width, area.y - 0.4 * sheet.font}, sheet.theme->panel);
    qp_draw_text(cr, text, area.x, 0.45 * area.y,
                 (QpTextStyle){sheet.font, sheet.theme->ink, QP_ALIGN_LEFT, true, area.width});
}

typedef struct {
    QpPlot plot;
    GPtrArray *memory; /* everything that the plot points to */
} Owner;

QpPlot *qp_plot_new(void)
{
    return g_memdup2(&(Owner){.memory = g_ptr_array_new_with_free_func(g_free)}, sizeof(Owner));
}

gpointer qp_plot_keep(QpPlot *plot, gpointer memory)
{
    g_ptr_array_add(((Owner *)plot)->memory, memory);
    return memory;
}

QpPlot *qp_plot_copy(const QpPlot *plot)
{
    QpPlot *copy = qp_plot_new();
    *copy = *plot;
    const char **texts[] = {&copy->caption, &copy->x.title, &copy->x.unit, &copy->y.title,
                            &copy->y.unit};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = qp_plot_keep(copy, g_strdup(*texts[i]));
    QpTrace *traces = g_memdup2(plot->traces, plot->n_traces * sizeof *traces);
    for (size_t i = 0; i < plot->n_traces; i++) {
        size_t n_points = traces[i].n_points;
        traces[i].name = qp_plot_keep(copy, g_strdup(traces[i].name));
        traces[i].x = qp_plot_keep(copy, g_memdup2(traces[i].x, n_points * sizeof(double)));
        traces[i].y = qp_plot_keep(copy, g_memdup2(traces[i].y, n_points * sizeof(double)));
        traces[i].bounds = qp_plot_keep(copy, g_memdup2(traces[i].bounds, n_points));
    }
    QpMarker *markers = g_memdup2(plot->markers, plot->n_markers * sizeof *markers);
    for (size_t i = 0; i < plot->n_markers; i++)
        markers[i].label = qp_plot_keep(copy, g_strdup(markers[i].label));
    copy->traces = qp_plot_keep(copy, traces);
    copy->markers = qp_plot_keep(copy, markers);
    return copy;
}

void qp_plot_free(QpPlot *plot)
{
    if (plot)
        g_ptr_array_unref(((Owner *)plot)->memory);
    g_free(plot);
}
