/* Any plot as a file. It is built with the drawing library. Any thread may call it. */
#pragma once

#include <glib.h>

#include "draw/plot.h"

typedef enum {
    QP_EXPORT_CSV, /* every point, whatever the axes show */
    QP_EXPORT_PNG, /* what the axes show, in the colours for paper, over the caption */
    QP_EXPORT_SVG,
    QP_N_EXPORT_FORMATS,
} QpExportFormat;

/** "csv", "png" or "svg". */
const char *qp_export_suffix(QpExportFormat format);

/**
 * Replaces the file atomically. `warnings`, unless NULL or "", go under a picture's caption, or
 * into the first row of a last column.
 */
gboolean qp_plot_export(const QpPlot *plot, const char *warnings, QpExportFormat format,
                        const char *path, GError **error);
