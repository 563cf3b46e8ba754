/* A report as a list of parts. */
#include "report/document/document.h"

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
