/* What a document's PDF and HTML share. */
#include "report/document/style.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "draw/text.h"

QpColour qp_severity_colour(QpSeverity severity)
{
    const QpTheme *theme = &qp_paper_theme;
    return (QpColour[]){theme->ink, theme->normal, theme->over, theme->caution}[severity];
}

void qp_draw_graph(cairo_t *cr, const QpPlot *plot)
{
    QpPlot print = *plot;
    print.theme = &qp_paper_theme;
    print.font_size = 12;
    qp_plot_draw(cr, &print, QP_GRAPH_WIDTH, QP_GRAPH_HEIGHT);
}

char *qp_cell_text(const QpTable *table, unsigned row, unsigned column)
{
    const GPtrArray *cells = table->rows->pdata[row];
    g_autofree char *text = g_utf8_make_valid(column < cells->len ? cells->pdata[column] : "", -1);
    if (qp_table_holds_numbers(table, column))
        return qp_text_with_minus_signs(text);
    return g_steal_pointer(&text);
}

QpTable *qp_with_minus_signs(QpTable *table, unsigned first_row)
{
    for (unsigned row = first_row; table && row < table->rows->len; row++) {
        GPtrArray *cells = table->rows->pdata[row];
        for (unsigned column = 0; column < cells->len; column++) {
            g_autofree char *plain = cells->pdata[column];
            cells->pdata[column] = qp_text_with_minus_signs(plain);
        }
    }
    return table;
}

gboolean qp_finish_drawing(cairo_t *cr, GError **error)
{
    cairo_surface_t *surface = cairo_get_target(cr);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    cairo_surface_finish(surface);
    status = status == CAIRO_STATUS_SUCCESS ? cairo_surface_status(surface) : status;
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        g_set_error(error, QP_ERROR, QP_ERROR_FILE, _("Cannot draw the report: %s."),
                    cairo_status_to_string(status));
    return status == CAIRO_STATUS_SUCCESS;
}

cairo_status_t qp_append_bytes(void *string, const unsigned char *bytes, unsigned n_bytes)
{
    g_string_append_len(string, (const char *)bytes, n_bytes);
    return CAIRO_STATUS_SUCCESS;
}
