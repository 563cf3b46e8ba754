/* The bar that shows along the bottom of every page while the Bench sends, and only then. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

GtkWidget *qp_bench_bar_new(QpBench *bench);
