/* Runs methods over a link. It blocks, so the window calls it from a thread of its own. */
#pragma once

#include "meter/levels.h"
#include "testset/link.h"
#include "testset/result.h"

typedef struct {
    const QpMethod *method;
    QpTestSettings settings;
    /* One for each channel; NULL if all have the settings' alignment. */
    const QpCalibration *inputs;
} QpRunItem;

typedef enum {
    QP_ASK_READY,         /* go on, or skip */
    QP_ASK_READY_OR_DONE, /* the same, or "no more", which is the answer NAN; to go on is 1 */
    QP_ASK_VOLTS, /* a voltmeter's r.m.s. reading, typed in volts or dBu; the answer is in dBu */
} QpQuestionKind;

typedef struct {
    QpQuestionKind kind;
    const char *text; /* translated: what to connect, set or read */
} QpQuestion;

/** Each function may be NULL, and is called from the thread of the run. */
typedef struct {
    QpLink *link;

    /** Returns false to skip the method. Without it, guided methods are skipped. */
    gboolean (*ask)(void *data, const QpQuestion *question, double *answer);
    void (*beginning)(void *data, size_t item);
    void (*playing)(void *data, double seconds); /* a take of this length is about to be played */
    void (*found)(void *data, size_t item, QpResult *result); /* takes the result over */
    void *data;
} QpRun;

/**
 * Gives each item's result to `found`, in their order, and then finishes the link. On failure or
 * cancellation, the results so far have been given. A link that only sends gives none.
 */
gboolean qp_run(QpRun *run, const QpRunItem *items, size_t n_items, GError **error);

/** Why a run over this link would skip the method, for gettext; or NULL if it would not. */
const char *qp_link_lack(const QpLink *link, gboolean can_ask, const QpMethod *method);

/** The seconds of audio that a run would play with nothing repeated, and the peak of it in dBFS. */
double qp_run_estimate(const QpRun *run, const QpRunItem *items, size_t n_items, double *peak_dbfs);
