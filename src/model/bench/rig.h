/* Wires up what an order names, and runs its job. It blocks, and is for a thread of its own. */
#pragma once

#include "model/bench/run_config.h"

/** `job` is the order's, with callbacks. `result_set` is as in qp_job_run(), or NULL with no link.
 */
gboolean qp_bench_rig_run(const QpBenchConfig *config, QpJob job, GCancellable *cancellable,
                          QpResultSet **result_set, GError **error);
