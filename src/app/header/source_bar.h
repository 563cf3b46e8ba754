/* The bar at the top of a page that analyses: the live inputs, and which of them, or a file. */
#pragma once

#include <gtk/gtk.h>

#include "app/widgets/export_button.h"
#include "model/analysis_runner.h"

/** The handlers are given the page, on the runner's signals of their names. */
typedef struct {
    QpAnalysisSpec spec;
    GCallback on_changed;
    GCallback on_figures;           /* may be NULL */
    QpExportWarnings list_warnings; /* for the Export button; NULL for no such button */
} QpAnalysisPage;

/**
 * Puts a bar at the top of the page, with the page's own tools at its end, where they
 * can use the action "source.restart". The runner is the
 * bar's, and works while the bar is shown.
 */
QpAnalysisRunner *qp_source_bar_add(GtkBox *page, const QpAnalysisPage *kind,
                                    QpInstrument *instrument, gconstpointer settings,
                                    GtkBox *tools);

/**
 * The runner of a page's bar, or NULL. Opened files go to it. If the page is a stack of views,
 * the one that shows is taken.
 */
QpAnalysisRunner *qp_source_bar_runner(GtkWidget *page);

/** Calls `handler` with `object` on "source" from the page's runner, or from any of its views'.
 */
void qp_source_bar_follow(GtkWidget *page, GCallback handler, gpointer object);
