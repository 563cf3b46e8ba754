/*
 * A plot as a widget. The pointer or the Left and Right keys move a cursor. The wheel, + and - zoom
 * across, and with Ctrl (the wheel) or Page Up and Page Down, upright. Dragging pans, as do Up and
 * Down. 0, Escape or a double click show the whole.
 */
#pragma once

#include <gtk/gtk.h>

#include "draw/plot.h"

/** `name` is what a screen reader calls it. It expects qp_theme.panel behind it. */
GtkWidget *qp_plot_view_new(const char *name);

/** One for polar plots, with no cursor and no zoom. It shows the first line of the caption. */
GtkWidget *qp_polar_view_new(const char *name);

/** Copies everything. The zoom is kept for as long as the axes stay the same. */
void qp_plot_view_set(GtkWidget *widget, const QpPlot *plot);

/** The plot as it is zoomed, for export. Valid until the next qp_plot_view_set(). */
const QpPlot *qp_plot_view_get(GtkWidget *widget);

/** NULL for a widget that is not a plot view. */
const char *qp_plot_view_name(GtkWidget *widget);
