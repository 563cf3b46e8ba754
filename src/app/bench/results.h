/* The list of a run's results, beside the one that is chosen. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

GtkWidget *qp_bench_results_new(QpBench *bench);
