/* A report as a list of parts, to be set as PDF or HTML. All text is plain. Any thread may call. */
#pragma once

#include <stdio.h>

#include "draw/plot.h"
#include "report/table.h"

/** The colour of a verdict. Its words always say the same. */
typedef enum {
    QP_SEVERITY_PLAIN,
    QP_SEVERITY_GOOD,
    QP_SEVERITY_BAD,
    QP_SEVERITY_CAUTION,
} QpSeverity;

typedef enum {
    QP_PART_TITLE,
    QP_PART_HEADING,
    QP_PART_PARAGRAPH,
    QP_PART_VERDICT,
    QP_PART_TABLE,
    QP_PART_GRAPH,
} QpPartKind;

typedef struct {
    QpPartKind kind;
    char *text;
    char *note; /* beside a verdict, or under a graph */
    QpSeverity severity;
    QpTable *table;
    QpSeverity *row_severities; /* one for each row of the table */
    QpPlot *plot;
} QpPart;

typedef struct {
    char *title;
    char *footer;     /* on every page, beside its number */
    GPtrArray *parts; /* of QpPart */
} QpDocument;

/** The title is also its first part. */
QpDocument *qp_document_new(const char *title, const char *footer);
void qp_document_free(QpDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpDocument, qp_document_free)

void qp_document_add_heading(QpDocument *document, const char *text);
void qp_document_add_paragraph(QpDocument *document, const char *text);
void qp_document_add_verdict(QpDocument *document, const char *text, const char *note,
                             QpSeverity severity);

/**
 * Takes the table over. Returns a severity for each row, the header too, which the caller may set.
 * It colours the row's last cell.
 */
QpSeverity *qp_document_add_table(QpDocument *document, QpTable *table);

/** Takes over a plot that qp_plot_copy() made. The severity colours the title. */
void qp_document_add_graph(QpDocument *document, const char *title, QpPlot *plot, const char *note,
                           QpSeverity severity);

/** A4, with page numbers. Tables break across pages and repeat their headers. */
gboolean qp_document_write_pdf(const QpDocument *document, FILE *stream, GError **error);

/** One page that needs no other file, with its graphs as SVG. */
gboolean qp_document_write_html(const QpDocument *document, FILE *stream, GError **error);

/** PDF if the name ends in ".pdf", in any letter case, and otherwise HTML. Replaces atomically. */
gboolean qp_document_save(const QpDocument *document, const char *path, GError **error);

/* What its PDF and its HTML share. */

enum {
    QP_GRAPH_WIDTH = 760,
    QP_GRAPH_HEIGHT = 304
};

QpColour qp_severity_colour(QpSeverity severity);

/** In the colours for paper, from (0, 0) to the size above. */
void qp_draw_graph(cairo_t *cr, const QpPlot *plot);

/** A cell's text, with true minus signs if its column holds numbers. "" beyond a short row. */
char *qp_cell_text(const QpTable *table, unsigned row, unsigned column);

/** Destroys the context, and finishes and destroys the surface that it was made for. */
gboolean qp_finish_drawing(cairo_t *cr, GError **error);

/** A cairo_write_func_t that appends to a GString. */
cairo_status_t qp_append_bytes(void *string, const unsigned char *bytes, unsigned n_bytes);

/** Gives true minus signs to the sentences of a table, which may be NULL, from a row on. Returns
 * it. */
QpTable *qp_with_minus_signs(QpTable *table, unsigned first_row);
