/* A report as a list of parts. */
#include "report/document/document.h"

#include <glib/gi18n.h>

#include "base/atomic_file.h"
#include "base/error.h"
#include "base/read_file.h"
#include "draw/text.h"

static void free_part(void *data)
{
    QpPart *part = data;
    g_free(part->text);
    g_free(part->note);
    g_clear_pointer(&part->table, qp_table_free);
    g_free(part->row_severities);
    qp_plot_free(part->plot);
    g_free(part);
}

static QpPart *add(QpDocument *document, QpPartKind kind, const char *text, const char *note,
                   QpSeverity severity)
{
    QpPart *part = g_new(QpPart, 1);
    *part = (QpPart){kind, g_utf8_make_valid(text, -1), g_utf8_make_valid(note, -1),
                     .severity = severity};
    g_ptr_array_add(document->parts, part);
    return part;
}

QpDocument *qp_document_new(const char *title, const char *footer)
{
    QpDocument *document = g_new(QpDocument, 1);
    *document = (QpDocument){g_utf8_make_valid(title, -1), g_utf8_make_valid(footer, -1),
                             g_ptr_array_new_with_free_func(free_part)};
    add(document, QP_PART_TITLE, title, "", QP_SEVERITY_PLAIN);
    return document;
}

void qp_document_free(QpDocument *document)
{
    g_free(document->title);
    g_free(document->footer);
    g_ptr_array_unref(document->parts);
    g_free(document);
}

void qp_document_add_heading(QpDocument *document, const char *text)
{
    add(document, QP_PART_HEADING, text, "", QP_SEVERITY_PLAIN);
}

void qp_document_add_paragraph(QpDocument *document, const char *text)
{
    add(document, QP_PART_PARAGRAPH, text, "", QP_SEVERITY_PLAIN);
}

void qp_document_add_verdict(QpDocument *document, const char *text, const char *note,
                             QpSeverity severity)
{
    add(document, QP_PART_VERDICT, text, note, severity);
}

QpSeverity *qp_document_add_table(QpDocument *document, QpTable *table)
{
    QpPart *part = add(document, QP_PART_TABLE, "", "", QP_SEVERITY_PLAIN);
    part->table = table;
    part->row_severities = g_new0(QpSeverity, table->rows->len);
    return part->row_severities;
}

void qp_document_add_graph(QpDocument *document, const char *title, QpPlot *plot, const char *note,
                           QpSeverity severity)
{
    add(document, QP_PART_GRAPH, title, note, severity)->plot = plot;
}

gboolean qp_document_save(const QpDocument *document, const char *path, GError **error)
{
    g_autoptr(QpAtomicFile) file = qp_atomic_file_open(path, error);
    return file &&
           (qp_path_ends_in(path, ".pdf") ? qp_document_write_pdf : qp_document_write_html)(
               document, qp_atomic_file_stream(file), error) &&
           qp_atomic_file_commit(file, error);
}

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
    g_autofree char *text = g_utf8_make_valid(qp_table_cell(table, row, column), -1);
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
    return status == CAIRO_STATUS_SUCCESS ||
           qp_fail(error, QP_ERROR_FILE, _("Cannot draw the report: %s."),
                   cairo_status_to_string(status));
}

cairo_status_t qp_append_bytes(void *string, const unsigned char *bytes, unsigned n_bytes)
{
    g_string_append_len(string, (const char *)bytes, n_bytes);
    return CAIRO_STATUS_SUCCESS;
}
