/* A table that breaks across pages. */
#include <math.h>

#include "report/document/document.h"
#include "report/document/page.h"

static const double padding = 1.6;

/* A table of more columns than this is set in smaller type, and closer. */
static const unsigned most_roomy_columns = 9;

/* A row of more lines than this may be split between pages. */
static const int most_kept_lines = 12;

/* A cell of more bytes than this is wider than the page, and need not be measured. */
static const size_t most_measured_bytes = 1000;

typedef struct {
    QpPage *page;
    const QpTable *table;
    const QpSeverity *severities;
    unsigned n_columns;
    double *widths;
    double type_size, gap;
} Grid;

static gboolean is_header(const Grid *grid, unsigned row)
{
    return grid->table->has_header && row == 0;
}

static QpType type_of(const Grid *grid, unsigned row, unsigned column)
{
    QpSeverity severity = column + 1 == grid->n_columns ? grid->severities[row] : QP_SEVERITY_PLAIN;
    gboolean is_term = !grid->table->has_header && column == 0;
    return (QpType){grid->type_size, is_header(grid, row) || severity != QP_SEVERITY_PLAIN,
                    is_term ? qp_paper_theme.dim_ink : qp_severity_colour(severity),
                    qp_table_holds_numbers(grid->table, column)};
}

static double natural_width(const Grid *grid, unsigned column)
{
    double width = 0;
    for (unsigned row = 0; row < grid->table->rows->len; row++) {
        g_autofree char *text = qp_cell_text(grid->table, row, column);
        if (strlen(text) > most_measured_bytes)
            return QP_PAGE_MEASURE;
        g_auto(QpLines) lines = qp_lines_new(grid->page, text, type_of(grid, row, column), 0);
        width = fmax(width, qp_lines_width(&lines));
    }
    return fmin(ceil(width) + 1, QP_PAGE_MEASURE);
}

/* The widest columns give way first. Room to spare is shared, or in a list goes to the values. */
static void fit_columns(Grid *grid)
{
    double spare = QP_PAGE_MEASURE - grid->gap * grid->n_columns;
    for (unsigned c = 0; c < grid->n_columns; c++)
        spare -= grid->widths[c] = natural_width(grid, c);
    while (spare < 0) {
        unsigned widest = 0;
        for (unsigned c = 1; c < grid->n_columns; c++)
            widest = grid->widths[c] > grid->widths[widest] ? c : widest;
        grid->widths[widest]--;
        spare++;
    }
    unsigned first = grid->table->has_header ? 0 : grid->n_columns - 1;
    for (unsigned c = first; c < grid->n_columns; c++)
        grid->widths[c] += spare / (grid->n_columns - first);
}

static GArray *set_row(const Grid *grid, unsigned row, int *n_lines)
{
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(QpLines));
    g_array_set_clear_func(cells, (GDestroyNotify)qp_lines_clear);
    *n_lines = 1;
    for (unsigned c = 0; c < grid->n_columns; c++) {
        g_autofree char *text = qp_cell_text(grid->table, row, c);
        QpLines lines = qp_lines_new(grid->page, text, type_of(grid, row, c), grid->widths[c]);
        *n_lines = MAX(*n_lines, lines.n_lines);
        g_array_append_val(cells, lines);
    }
    return cells;
}

static double height_of(const Grid *grid, int n_lines)
{
    return n_lines * qp_line_height((QpType){.size = grid->type_size}) + 2 * padding;
}

/* Draws the row's lines from `first` up to `end`, with a rule below. */
static void draw_row(const Grid *grid, unsigned row, const GArray *cells, int first, int end)
{
    QpPage *page = grid->page;
    if (grid->severities[row] == QP_SEVERITY_BAD)
        qp_page_band(page, height_of(grid, end - first),
                     qp_faded(qp_severity_colour(QP_SEVERITY_BAD), 0.08));
    page->y += padding;
    for (int line = first; line < end; line++) {
        double x = QP_PAGE_MARGIN + grid->gap / 2;
        for (unsigned c = 0; c < grid->n_columns; c++) {
            qp_page_draw_line(page, &g_array_index(cells, QpLines, c), line, x);
            x += grid->widths[c] + grid->gap;
        }
        page->y += height_of(grid, 1) - height_of(grid, 0);
    }
    page->y += padding;
    qp_page_band(page, is_header(grid, row) ? 0.7 : 0.3,
                 is_header(grid, row) ? qp_paper_theme.ink : qp_paper_theme.grid);
}

static void repeat_header(const Grid *grid)
{
    if (!grid->table->has_header)
        return;
    int n_lines;
    g_autoptr(GArray) cells = set_row(grid, 0, &n_lines);
    draw_row(grid, 0, cells, 0, MIN(n_lines, most_kept_lines));
}

static void add_row(const Grid *grid, unsigned row)
{
    int n_lines;
    g_autoptr(GArray) cells = set_row(grid, row, &n_lines);
    for (int first = 0, end; first < n_lines; first = end) {
        end = MIN(first + most_kept_lines, n_lines);
        double next_row = is_header(grid, row) ? height_of(grid, 3) : 0;
        if (qp_page_need(grid->page, height_of(grid, end - first) + next_row) && row > 0)
            repeat_header(grid);
        while (end < n_lines && grid->page->y + height_of(grid, end + 1 - first) <= QP_PAGE_FOOT)
            end++;
        draw_row(grid, row, cells, first, end);
    }
}

void qp_page_add_table(QpPage *page, const QpTable *table, const QpSeverity *row_severities)
{
    unsigned n_columns = qp_table_n_columns(table);
    if (n_columns == 0)
        return;
    g_autofree double *widths = g_new0(double, n_columns);
    gboolean is_roomy = n_columns <= most_roomy_columns;
    Grid grid = {
        page, table, row_severities, n_columns, widths, is_roomy ? 8 : 6.5, is_roomy ? 8 : 5};
    fit_columns(&grid);
    for (unsigned row = 0; row < table->rows->len; row++)
        add_row(&grid, row);
}
