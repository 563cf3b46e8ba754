/* The Bench's questions to the user: before it sends, in a guided method, and on closing. */
#pragma once

#include <gtk/gtk.h>

#include "model/bench/bench.h"

/** Also adds the application's "bench-" actions. Call it once, before the window shows. */
void qp_bench_add_confirmation(QpBench *bench, GtkWindow *window);

/**
 * Ends any run. False if the window must stay while the user is asked about unsaved results; it is
 * closed again if they agree.
 */
gboolean qp_bench_may_close(QpBench *bench);
