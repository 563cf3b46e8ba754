/* Wires up what an order names, and runs its job. It blocks, and is for a thread of its own. */
#pragma once

#include "model/bench/run_config.h"

/** `job` is the order's, with callbacks. `record` is as in qp_job_run(), or NULL with no link. */
gboolean qp_bench_rig_run(const QpBenchOrder *order, QpJob job, GCancellable *cancellable,
                          QpRecord **record, GError **error);
