/* What a document's PDF and HTML share. */
#pragma once

#include "report/document/document.h"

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

/** Gives true minus signs to the prose of a table, which may be NULL, from a row on. Returns it. */
QpTable *qp_with_minus_signs(QpTable *table, unsigned first_row);
