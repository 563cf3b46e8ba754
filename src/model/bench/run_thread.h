/* The thread that carries out a run. These functions are for the main thread, which polls. */
#pragma once

#include "model/bench/run_config.h"

typedef struct QpBenchThread QpBenchThread;

typedef struct {
    gboolean has_ended;
    const QpMethod *method; /* under way; NULL before the first */
    unsigned step;          /* its place in the plan, from 0 */
    gboolean is_waiting;    /* for a far end's first take */
    double fraction;        /* from 0 to 1 */
    double left_s;          /* NAN while there is no telling */
    QpQuestion question;    /* its text is NULL unless it awaits an answer, and lasts until then */
} QpBenchProgress;

/** The configuration must outlast the thread. */
QpBenchThread *qp_bench_thread_start(const QpBenchConfig *config);

/** It does nothing until this call. */
void qp_bench_thread_release(QpBenchThread *self);

QpBenchProgress qp_bench_thread_progress(QpBenchThread *self);

/** The oldest result that has not been taken, or NULL. */
QpResult *qp_bench_thread_take(QpBenchThread *self);

/** As QpRun's `ask` gives it: without `goes_on`, the method is skipped. */
void qp_bench_thread_answer(QpBenchThread *self, gboolean goes_on, double answer);
void qp_bench_thread_cancel(QpBenchThread *self);

/**
 * Waits for the end. Gives what qp_job_run() does, or NULL with no link, and the job's notices or
 * NULL. The caller frees them. Results can still be taken.
 */
QpResultSet *qp_bench_thread_join(QpBenchThread *self, char **notices, GError **error);

/** Only after it has been joined. */
void qp_bench_thread_free(QpBenchThread *self);
