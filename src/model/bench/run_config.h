/* The user's choices, read once and checked: all that a run needs, in a form for any thread. */
#pragma once

#include "model/bench/settings.h"
#include "testset/job.h"

/** It owns everything. A text that does not apply is NULL. */
typedef struct {
    QpPlan *plan;
    QpLinkKind kind;
    unsigned rate_hz, n_channels, bits;
    QpCalibration calibrations[2][QP_MAX_CHANNELS]; /* by QpDirection */
    double seconds, peak_dbfs;                      /* of the stimulus */

    GStrv ports[2]; /* by QpDirection; NULL for a side that is not used */
    char *server_name;
    const QpEquipmentType *simulated; /* the demo's equipment that the ports belong to, or NULL */
    char *target;                     /* the command, or the path of the file */
    double limit_s;
    char *equipment, *capture_path, *reference_path;
    QpResultSet *reference;
} QpBenchConfig;

/** Main thread. It fails, with what to do, if a choice is missing or wrong. It connects nothing. */
QpBenchConfig *qp_bench_config_new(QpInstrument *instrument, GError **error);

/** Only the first group of fields, to show what a run would do. It fails only for the plan. */
QpBenchConfig *qp_bench_config_draft(QpInstrument *instrument, GError **error);

void qp_bench_config_free(QpBenchConfig *config);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpBenchConfig, qp_bench_config_free)

/** A job with no link and no callbacks, which borrows from the configuration. */
QpJob qp_bench_config_job(const QpBenchConfig *config);

/** Stands in for its link, since a real one would connect ports or make files. */
QpLink qp_bench_config_outline(const QpBenchConfig *config);
