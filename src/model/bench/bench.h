/* The Bench as its page and the window see it: the run under way, and the results. Main thread. */
#pragma once

#include "model/bench/run_thread.h"

typedef struct {
    const QpBenchConfig *config; /* NULL unless a run is under way */
    QpBenchProgress progress;
    gboolean is_sending;  /* to JACK ports */
    gboolean is_stopping; /* it has been cancelled */
    gboolean is_unsaved;  /* there are figures that no results file holds */
    gboolean is_earlier; /* the latest run has found nothing, so any result set is from before it */
    const char *news;    /* what was last done, or NULL */
    const char *trouble; /* why the last request or run failed, or NULL */
} QpBenchStatus;

/**
 * Signals:
 *   "changed" ()   the status has changed, as it does a few times a second in a run
 *   "found" ()     results have been added to the result set
 *   "replaced" ()  the result set, its verdicts or the overlay are new
 */
#define QP_TYPE_BENCH (qp_bench_get_type())
G_DECLARE_FINAL_TYPE(QpBench, qp_bench, QP, BENCH, GObject)

/** End any run before the last reference goes. */
QpBench *qp_bench_new(QpInstrument *instrument);
QpInstrument *qp_bench_instrument(QpBench *self);

/** Its texts last until the next "changed". */
QpBenchStatus qp_bench_status(QpBench *self);

/** Either may be NULL. They last until the next "replaced". */
const QpResultSet *qp_bench_result_set(QpBench *self);
const QpResultSet *qp_bench_overlay(QpBench *self);

/**
 * Takes the configuration over, and asks nobody. The result set is replaced when the first result
 * comes, so a run that cannot begin loses nothing.
 */
void qp_bench_start(QpBench *self, QpBenchConfig *config);
void qp_bench_answer(QpBench *self, gboolean goes_on, double answer);

/** What has been measured is kept. The second form returns once the run has ended. */
void qp_bench_cancel(QpBench *self);
void qp_bench_cancel_and_wait(QpBench *self);

/** Shows the cause on the page and on standard error. */
void qp_bench_refuse(QpBench *self, const GError *error);

/* Not during a run. Each takes a path, or a plan's name, and tells the user how it went. */
gboolean qp_bench_open(QpBench *self, const char *path);
gboolean qp_bench_open_overlay(QpBench *self, const char *path);
gboolean qp_bench_save(QpBench *self, const char *path);
gboolean qp_bench_report(QpBench *self, const char *path);
gboolean qp_bench_apply_limits(QpBench *self, const char *plan_name);

void qp_bench_remove_overlay(QpBench *self);

/** By its name alone. */
gboolean qp_bench_is_results_file(const char *path);
