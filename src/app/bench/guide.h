/* Puts the questions of guided methods to the user, each in a dialog. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

void qp_bench_guide(QpBench *bench, GtkWindow *window);
