/* The Bench page: a plan and a link to choose, a run to watch, and its results. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

GtkWidget *qp_bench_page_new(QpInstrument *instrument);

/** Borrowed from the page. NULL for any other widget. */
QpBench *qp_bench_page_bench(GtkWidget *page);

/** The bar that shows along the bottom of every page while the Bench sends, and only then. */
GtkWidget *qp_bench_bar_new(QpBench *bench);
