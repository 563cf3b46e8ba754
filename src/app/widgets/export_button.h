/* The menu button that exports plots as CSV, PNG and SVG. */
#pragma once

#include <gtk/gtk.h>

/** The warnings that stand beside the plots in `scope`, in a new string. It suits QP_C_LOCALE_TEXT.
 */
typedef char *(*QpExportWarnings)(gpointer scope);

/**
 * Offers each plot view that is showing inside `scope`, such as a page, under the view's name. What
 * is saved is the plot as it was when the format was chosen. The button belongs inside `scope`.
 */
GtkWidget *qp_export_button_new(GtkWidget *scope, QpExportWarnings warnings);
