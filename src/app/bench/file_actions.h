/* Keeps results from being lost, and offers the application's actions on the Bench's files. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

/** Adds "bench-open", "-save", "-report", "-overlay", "-limits" and "-remove-overlay". */
void qp_bench_add_file_actions(QpBench *bench, GtkWindow *window);

typedef void (*QpBenchCallback)(gpointer data, gboolean goes_on);

/** If there are unsaved results, offers to save them first. Calls `callback` once, perhaps at once.
 */
void qp_bench_offer_save(QpBench *bench, GtkWindow *window, QpBenchCallback callback,
                         gpointer data);

/** For when nobody can be asked: writes unsaved results to the user's state folder. */
void qp_bench_rescue(QpBench *bench);
