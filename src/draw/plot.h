/* A plot on any cairo_t: labelled axes, traces, a legend, markers and a cursor. */
#pragma once

#include <glib.h>

#include "draw/trace.h"

/** A point; or with `x` NAN a level line, and with `y` NAN an upright one. */
typedef struct {
    double x;
    double y;
    const char *label; /* may be NULL */
} QpMarker;

/** Everything is borrowed. The axes' words and the traces' names head the columns of a CSV file, so
 * they are in English (base/c_locale_text.h), and are translated as they are drawn. */
typedef struct {
    QpAxis x;
    QpAxis y;
    const QpTrace *traces;
    size_t n_traces;
    const QpMarker *markers;
    size_t n_markers;
    const QpTheme *theme; /* NULL for the screen's */
    double font_size;     /* 0 to suit the size of the plot */
    const char *caption;  /* lines under an exported picture; may be NULL */
    bool is_polar;        /* exported as qp_polar_draw() draws it */
} QpPlot;

/** The part inside the axes, for a plot that fills (0, 0) to (width, height). */
QpRect qp_plot_area(const QpPlot *plot, double width, double height);

/** The frame, then the data. */
void qp_plot_draw(cairo_t *cr, const QpPlot *plot, double width, double height);

/** The grid, the axes' labels, and a legend if several traces have names. */
void qp_plot_draw_frame(cairo_t *cr, const QpPlot *plot, double width, double height);

/** The traces and markers. */
void qp_plot_draw_data(cairo_t *cr, const QpPlot *plot, double width, double height);

/** The cursor at `x`, with its read-out. It finds each trace's highest point within 3 pixels. */
void qp_plot_draw_cursor(cairo_t *cr, const QpPlot *plot, double width, double height, double x);

/** What that cursor says, such as "1000 Hz   Left: -18.0 dBFS". */
char *qp_plot_read_out(const QpPlot *plot, double width, double height, double x);

/** An empty plot that owns whatever it is given to keep. The second function returns `memory`. */
QpPlot *qp_plot_new(void);
gpointer qp_plot_keep(QpPlot *plot, gpointer memory);

/** A plot that owns its traces, markers and words. The theme is still borrowed. */
QpPlot *qp_plot_copy(const QpPlot *plot);

/** For one of those, or NULL. */
void qp_plot_free(QpPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpPlot, qp_plot_free)
