/* The parts of the Bench page. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

/** Chooses a plan or single methods, and shows what a run would do. */
GtkWidget *qp_bench_plan_new(QpInstrument *instrument);

/** Chooses the way to the equipment, and the conditions of the run. */
GtkWidget *qp_bench_link_new(QpInstrument *instrument);

/** A send and a return for each channel. Choosing a port connects nothing. */
GtkWidget *qp_bench_ports_new(QpInstrument *instrument);

/** The list of a run's results, beside the one that is chosen. */
GtkWidget *qp_bench_results_new(QpBench *bench);

/** Shows one result with its graph, or the conditions of a whole run. */
GtkWidget *qp_bench_detail_new(void);

/** It keeps nothing of these. `overlay`, a second run, may be NULL. */
void qp_bench_detail_show_result(GtkWidget *detail, const QpResultSet *result_set, unsigned index,
                                 const QpResultSet *overlay);
void qp_bench_detail_show_run(GtkWidget *detail, const QpResultSet *result_set,
                              const QpResultSet *overlay);
