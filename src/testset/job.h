/* Ties a plan, a link, a reference and limits into a result set. It blocks, as qp_run() does. */
#pragma once

#include "testset/plan/plan.h"
#include "testset/result_set.h"

/** Told before each take. Times are in seconds. */
typedef struct {
    const QpMethod *method;
    unsigned step, n_steps; /* from 0 */
    double done_s, total_s; /* of audio; the total grows when takes are repeated */
    double take_s;          /* the audio that is about to be played */
    double left_s;          /* by the clock, at the pace so far, with this take */
} QpProgress;

/** It borrows everything. All but the plan and the link may be NULL. */
typedef struct {
    const QpPlan *plan;
    QpLink *link;
    const QpResultSet *reference;
    const char *reference_name; /* its file */
    const char *link_name;      /* in words: the ports, the command or the file */
    const char *equipment, *notes;

    /* One for each channel. They give the alignment level where the plan does not. */
    const QpCalibration *outputs, *inputs;

    /* These are called from the thread of the run. */
    gboolean (*ask)(void *data, const QpQuestion *question, double *answer); /* as in QpRun */
    void (*progress)(void *data, const QpProgress *progress);
    void (*found)(void *data, const QpResult *result); /* corrected and judged */
    void (*notice)(void *data, const char *text);      /* the reference was left out of a result */
    void *data;
} QpJob;

/** Fails if the job could not run, as with a reference at another rate. It plays nothing. */
gboolean qp_job_check(const QpJob *job, GError **error);

/** As qp_run_estimate(). */
double qp_job_estimate(const QpJob *job, double *peak_dbfs);

/**
 * Checks the job and runs it. `result_set` is always set, and is the caller's. After a failure it
 * holds what was measured and `is_incomplete`. If the link was cancelled, the error is
 * QP_ERROR_CANCELLED. The result set's `reference` names each result that the reference was left
 * out of.
 */
gboolean qp_job_run(const QpJob *job, QpResultSet **result_set, GError **error);
