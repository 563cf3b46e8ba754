/* A meter run as bar graphs in the terminal. */
#include "cli/bars.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "base/warning.h"
#include "report/meter_report.h"

enum {
    LEAST_NAME_WIDTH = 13,
    LEAST_FIGURE_WIDTH = 12,
    MOST_CELLS = 120
};

typedef struct {
    GString *text;
    int name_width, n_cells, figure_width;
    gboolean unicode, colour;
    double alignment_dbfs;
} Page;

static void add_padded(Page *page, const char *words, int width, gboolean to_the_right)
{
    int spare = MAX(0, width - (int)g_utf8_strlen(words, -1));
    g_autofree char *cut = g_utf8_substring(words, 0, width - spare);
    g_string_append_printf(page->text, "%*s%s%*s", to_the_right ? spare : 0, "", cut,
                           to_the_right ? 0 : spare, "");
}

static void set_colour(Page *page, const char *code)
{
    if (page->colour)
        g_string_append_printf(page->text, "\033[%sm", code);
}

static int cell_of(const Page *page, const QpScale *scale, double reading)
{
    return MIN((int)(qp_scale_position(scale, reading) * page->n_cells), page->n_cells - 1);
}

/* Each label is centred on its mark. One that would touch its neighbour is left out. */
static void add_scale(Page *page, const QpMeterType *type)
{
    add_padded(page, _(type->name), page->name_width, FALSE);
    int column = 0;
    for (size_t i = 0; i < type->scale->n_marks; i++) {
        const QpMark *mark = &type->scale->marks[i];
        g_autoptr(GString) label = g_string_new(mark->label);
        g_string_replace(label, "−", "-", 0);
        int length = (int)label->len;
        int start = CLAMP(cell_of(page, type->scale, mark->reading) - length / 2, 0,
                          page->n_cells - length);
        if (length == 0 || (column > 0 && start <= column))
            continue;
        g_string_append_printf(page->text, "%*s%s", start - column, "", label->str);
        column = start + length;
    }
    g_string_append_printf(page->text, "%*s", page->n_cells - column, "");
    add_padded(page, _("Now"), page->figure_width, TRUE);
    add_padded(page, _("Highest"), page->figure_width, TRUE);
    g_string_append_c(page->text, '\n');
}

static const char *cell_text(const Page *page, double filled, gboolean is_hold)
{
    static const char *const eighths[] = {"·", "▏", "▎", "▍", "▌", "▋", "▊", "▉", "█"};
    if (is_hold && filled < 1)
        return "|";
    if (page->unicode)
        return eighths[(int)(8 * CLAMP(filled, 0, 1))];
    return filled >= 0.5 ? "#" : ".";
}

static void add_bar(Page *page, const QpScale *scale, const QpReading *reading)
{
    double now = qp_scale_reading(scale, reading->recent_dbfs, page->alignment_dbfs);
    double highest = qp_scale_reading(scale, reading->max_dbfs, page->alignment_dbfs);
    double length = qp_scale_position(scale, now) * page->n_cells;
    int hold = qp_scale_position(scale, highest) > 0 ? cell_of(page, scale, highest) : -1;
    set_colour(page, "32");
    for (int cell = 0; cell < page->n_cells; cell++) {
        if (cell == cell_of(page, scale, scale->caution_reading) + 1)
            set_colour(page, "33");
        if (cell == cell_of(page, scale, scale->over_reading) + 1)
            set_colour(page, "31");
        g_string_append(page->text, cell_text(page, length - cell, cell == hold));
    }
    set_colour(page, "0");
}

static void add_channel(Page *page, const QpMeterRun *run, unsigned t, unsigned channel)
{
    const QpMeterType *type = run->request.types[t];
    const QpReading *reading = qp_meter_run_reading(run, t, channel);
    g_autofree char *name = qp_channel_name(run->source, channel);
    g_autofree char *now = qp_format_reading(type, reading->recent_dbfs, page->alignment_dbfs);
    g_autofree char *highest = qp_format_reading(type, reading->max_dbfs, page->alignment_dbfs);
    g_string_append(page->text, "  ");
    add_padded(page, name, page->name_width - 2, FALSE);
    add_bar(page, type->scale, reading);
    add_padded(page, now, page->figure_width, TRUE);
    add_padded(page, highest, page->figure_width, TRUE);
    g_string_append_c(page->text, '\n');
}

static void add_figure(Page *page, const char *label, char *figure)
{
    g_string_append(page->text, label);
    add_padded(page, figure, LEAST_FIGURE_WIDTH, TRUE);
    g_string_append(page->text, "   ");
    g_free(figure);
}

static void add_programme(Page *page, const QpMeterRun *run)
{
    const QpLoudnessReading *loudness = &run->snapshot.loudness;
    if (run->request.loudness) {
        add_padded(page, _("Loudness"), page->name_width, FALSE);
        add_figure(page, "M", qp_format_number(loudness->momentary_lufs, 1, "LUFS"));
        add_figure(page, "S", qp_format_number(loudness->short_term_lufs, 1, "LUFS"));
        add_figure(page, "I", qp_format_number(loudness->integrated_lufs, 1, "LUFS"));
        add_figure(page, "LRA", qp_format_number(loudness->range_lu, 1, "LU"));
        g_string_append_c(page->text, '\n');
    }
    if (qp_meter_run_n_pairs(run) == 0)
        return;
    add_padded(page, _("Correlation"), page->name_width, FALSE);
    for (unsigned p = 0; p < qp_meter_run_n_pairs(run); p++) {
        g_autofree char *figure = qp_format_signed(run->snapshot.correlations[p].now, 2, "");
        g_string_append_printf(page->text, "%u/%u %5s   ", 2 * p + 1, 2 * p + 2, figure);
    }
    g_string_append_c(page->text, '\n');
}

static void add_title(Page *page, const QpMeterRun *run, const char *title)
{
    g_autofree char *time = qp_format_duration(qp_meter_run_elapsed_s(run));
    g_string_append_printf(page->text, "%s   %u Hz   %s   %s\n", title, run->rate_hz, time,
                           _("Ctrl+C stops"));
    unsigned warnings = run->source->warnings;
    warnings |= run->snapshot.clipped ? QP_WARNING_CLIPPED : 0;
    set_colour(page, "1;31");
    qp_append_warnings(page->text, warnings);
    set_colour(page, "0");
    g_string_append_c(page->text, '\n');
}

/* A space is left beside the longest name, and beside a figure with a sign and three digits. */
static void fit_columns(Page *page, const QpMeterRequest *request, int width)
{
    page->name_width = LEAST_NAME_WIDTH;
    page->figure_width = LEAST_FIGURE_WIDTH;
    for (unsigned t = 0; t < request->n_types; t++) {
        const QpMeterType *type = request->types[t];
        g_autofree char *figure = qp_format_reading(type, -140, 0);
        page->name_width = MAX(page->name_width, (int)g_utf8_strlen(_(type->name), -1) + 1);
        page->figure_width = MAX(page->figure_width, (int)g_utf8_strlen(figure, -1) + 1);
    }
    page->n_cells = CLAMP(width - page->name_width - 2 * page->figure_width - 1, 10, MOST_CELLS);
}

void qp_bars_draw(QpScreen *screen, const QpMeterRun *run, const char *title, double alignment_dbfs)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Page page = {text, .unicode = g_get_charset(NULL), .colour = !g_getenv("NO_COLOR"),
                 .alignment_dbfs = alignment_dbfs};
    fit_columns(&page, &run->request, (int)screen->width);
    add_title(&page, run, title);
    add_programme(&page, run);

    int n_free_lines = (int)screen->height - 6;
    unsigned n_channels = run->source->n_channels;
    unsigned n_bars = run->request.n_types * n_channels, bar = 0;
    for (; bar < n_bars && n_free_lines > (bar % n_channels == 0); bar++, n_free_lines--) {
        if (bar % n_channels == 0) {
            add_scale(&page, run->request.types[bar / n_channels]);
            n_free_lines--;
        }
        add_channel(&page, run, bar / n_channels, bar % n_channels);
    }
    if (bar < n_bars)
        g_string_append_printf(text,
                               ngettext("%u more bar needs a taller terminal.\n",
                                        "%u more bars need a taller terminal.\n", n_bars - bar),
                               n_bars - bar);
    qp_screen_draw(screen, text->str);
}
