/* The Bench in the window: its page, its questions to the user, and the actions on its files. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

GtkWidget *qp_bench_page_new(QpInstrument *instrument);

/** Borrowed from the page. NULL for any other widget. */
QpBench *qp_bench_page_bench(GtkWidget *page);

/** The bar that shows along the bottom of every page while the Bench sends, and only then. */
GtkWidget *qp_bench_bar_new(QpBench *bench);

/** Asks before it sends and in a guided method, and adds the application's "bench-" actions. Call
 * it once, before the window shows. */
void qp_bench_add_confirmation(QpBench *bench, GtkWindow *window);

/**
 * Ends any run. False if the window must stay while the user is asked about unsaved results; it is
 * closed again if they agree.
 */
gboolean qp_bench_may_close(QpBench *bench);

/** Adds "bench-open", "-save", "-report", "-overlay", "-limits" and "-remove-overlay". */
void qp_bench_add_file_actions(QpBench *bench, GtkWindow *window);

typedef void (*QpBenchCallback)(gpointer data, gboolean goes_on);

/** If there are unsaved results, offers to save them first. Calls `callback` once, perhaps at once.
 */
void qp_bench_offer_save(QpBench *bench, GtkWindow *window, QpBenchCallback callback,
                         gpointer data);

/** For when nobody can be asked: writes unsaved results to the user's state folder. */
void qp_bench_rescue(QpBench *bench);
