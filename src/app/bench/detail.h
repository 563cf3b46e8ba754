/* The panel that shows one result with its graph, or the conditions of a whole run. */
#pragma once

#include <gtk/gtk.h>

#include "testset/result_set.h"

GtkWidget *qp_bench_detail_new(void);

/** It keeps nothing of these. `overlay`, a second run, may be NULL. */
void qp_bench_detail_show_result(GtkWidget *detail, const QpResultSet *result_set, unsigned index,
                                 const QpResultSet *overlay);
void qp_bench_detail_show_run(GtkWidget *detail, const QpResultSet *result_set,
                              const QpResultSet *overlay);
