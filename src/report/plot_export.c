/* Any plot as CSV, PNG or SVG. */
#include "report/plot_export.h"

#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#include "base/atomic_file.h"
#include "base/error.h"
#include "draw/polar.h"
#include "draw/text.h"
#include "report/csv.h"

enum {
    WIDTH = 1000,
    PLOT_HEIGHT = 540,
    LINE_HEIGHT = 20,
    CAPTION_SIZE = 13,
    CAPTION_WIDTH = 880,
    PNG_SCALE = 2,
    MORE_DECIMALS = 4 /* than the cursor shows */
};

typedef struct {
    const QpPlot *plot;
    const char *warnings; /* NULL for none */
    GStrv lines;          /* under a picture */
} Sheet;

static gboolean same_places(const QpTrace *a, const QpTrace *b)
{
    size_t i = 0;
    while (a->n_points == b->n_points && i < a->n_points && qp_trace_x(a, i) == qp_trace_x(b, i))
        i++;
    return i == a->n_points && i == b->n_points;
}

static void write_heading(QpCsv *csv, QpAxis axis, const char *name)
{
    g_autofree char *heading = qp_axis_join(name ? name : axis.title, axis.unit);
    qp_csv_text(csv, heading);
}

static void write_row(QpCsv *csv, const QpPlot *plot, const gboolean *has_own_x, size_t row)
{
    for (size_t i = 0; i < plot->n_traces; i++) {
        const QpTrace *trace = &plot->traces[i];
        gboolean has_point = row < trace->n_points;
        if (has_own_x[i])
            qp_csv_number(csv, has_point ? qp_trace_x(trace, row) : NAN,
                          plot->x.decimals + MORE_DECIMALS);
        qp_csv_number(csv, has_point ? trace->y[row] : NAN, plot->y.decimals + MORE_DECIMALS);
    }
    for (size_t i = 0; i < plot->n_traces; i++)
        if (plot->traces[i].bounds)
            qp_csv_text(csv, qp_trace_bound(&plot->traces[i], row));
}

static void write_bounds_headings(QpCsv *csv, const QpPlot *plot)
{
    for (size_t i = 0; i < plot->n_traces; i++)
        if (plot->traces[i].bounds)
            write_heading(csv, (QpAxis){.unit = "bound"}, plot->traces[i].name);
}

/* A trace shares the x column of the one before it, if it can. */
static cairo_status_t write_csv(const Sheet *sheet, FILE *stream)
{
    const QpPlot *plot = sheet->plot;
    QpCsv csv = {stream, FALSE};
    g_autofree gboolean *has_own_x = g_new(gboolean, plot->n_traces);
    size_t n_rows = 0;
    for (size_t i = 0; i < plot->n_traces; i++) {
        has_own_x[i] = i == 0 || !same_places(&plot->traces[i - 1], &plot->traces[i]);
        if (has_own_x[i])
            write_heading(&csv, plot->x, NULL);
        write_heading(&csv, plot->y, plot->traces[i].name);
        n_rows = MAX(n_rows, plot->traces[i].n_points);
    }
    write_bounds_headings(&csv, plot);
    if (sheet->warnings)
        qp_csv_text(&csv, "Warnings");
    qp_csv_end_row(&csv);
    for (size_t row = 0; row < n_rows; row++) {
        write_row(&csv, plot, has_own_x, row);
        if (sheet->warnings)
            qp_csv_text(&csv, row == 0 ? sheet->warnings : "");
        qp_csv_end_row(&csv);
    }
    return CAIRO_STATUS_SUCCESS;
}

/* A failed write stays on the stream, and the atomic file reports its cause. */
static cairo_status_t write_bytes(void *stream, const unsigned char *bytes, unsigned n_bytes)
{
    fwrite(bytes, 1, n_bytes, stream);
    return CAIRO_STATUS_SUCCESS;
}

static void add_wrapped(GStrvBuilder *lines, const char *text)
{
    PangoContext *context = qp_text_new_context();
    g_autoptr(PangoLayout) layout = pango_layout_new(context);
    g_object_unref(context);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string(QP_FONT_FAMILY);
    pango_font_description_set_absolute_size(font, CAPTION_SIZE * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_width(layout, CAPTION_WIDTH * PANGO_SCALE);
    pango_layout_set_text(layout, text, -1);
    for (GSList *link = pango_layout_get_lines_readonly(layout); link; link = link->next) {
        const PangoLayoutLine *line = link->data;
        g_autofree char *words = g_strndup(text + line->start_index, line->length);
        g_strv_builder_add(lines, words);
    }
}

static GStrv list_lines(const char *caption, const char *warnings)
{
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    if (caption && *caption)
        add_wrapped(lines, caption);
    if (warnings)
        add_wrapped(lines, warnings);
    return g_strv_builder_end(lines);
}

static int height_of(const Sheet *sheet)
{
    return PLOT_HEIGHT + LINE_HEIGHT * (int)g_strv_length(sheet->lines) + LINE_HEIGHT / 2;
}

static void draw(const Sheet *sheet, cairo_surface_t *surface)
{
    QpPlot print = *sheet->plot;
    print.theme = &qp_paper_theme;
    print.font_size = 14;
    cairo_t *cr = cairo_create(surface);
    qp_set_colour(cr, print.theme->panel);
    cairo_paint(cr);
    if (print.is_polar)
        qp_polar_draw(cr, &print, NULL, WIDTH, PLOT_HEIGHT);
    else
        qp_plot_draw(cr, &print, WIDTH, PLOT_HEIGHT);
    QpRect area = qp_plot_area(&print, WIDTH, PLOT_HEIGHT);
    for (int i = 0; sheet->lines[i]; i++)
        qp_draw_text(cr, sheet->lines[i], area.x, PLOT_HEIGHT + (i + 0.5) * LINE_HEIGHT,
                     (QpTextStyle){.size = CAPTION_SIZE,
                                   .colour = print.theme->ink,
                                   .max_width = area.width});
    cairo_destroy(cr);
}

static cairo_status_t write_png(const Sheet *sheet, FILE *stream)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, PNG_SCALE * WIDTH,
                                                          PNG_SCALE * height_of(sheet));
    cairo_surface_set_device_scale(surface, PNG_SCALE, PNG_SCALE);
    draw(sheet, surface);
    cairo_status_t status = cairo_surface_write_to_png_stream(surface, write_bytes, stream);
    cairo_surface_destroy(surface);
    return status;
}

static cairo_status_t write_svg(const Sheet *sheet, FILE *stream)
{
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(write_bytes, stream, WIDTH, height_of(sheet));
    draw(sheet, surface);
    cairo_surface_finish(surface);
    cairo_status_t status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status;
}

static const struct {
    const char *suffix;
    cairo_status_t (*write)(const Sheet *sheet, FILE *stream);
} formats[] = {
    [QP_EXPORT_CSV] = {"csv", write_csv},
    [QP_EXPORT_PNG] = {"png", write_png},
    [QP_EXPORT_SVG] = {"svg", write_svg},
};

const char *qp_export_suffix(QpExportFormat format)
{
    return formats[format].suffix;
}

gboolean qp_plot_export(const QpPlot *plot, const char *warnings, QpExportFormat format,
                        const char *path, GError **error)
{
    g_autoptr(QpAtomicFile) file = qp_atomic_file_open(path, error);
    if (!file)
        return FALSE;
    warnings = warnings && *warnings ? warnings : NULL;
    g_auto(GStrv) lines = list_lines(plot->caption, warnings);
    cairo_status_t status =
        formats[format].write(&(Sheet){plot, warnings, lines}, qp_atomic_file_stream(file));
    if (status == CAIRO_STATUS_SUCCESS)
        return qp_atomic_file_commit(file, error);
    return qp_fail(error, QP_ERROR_FILE, _("Cannot draw the plot: %s."),
                   cairo_status_to_string(status));
}
