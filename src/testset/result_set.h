/* The results of a run, with the conditions under which they were found. */
#pragma once

#include "dsp/block.h"
#include "meter/levels.h"
#include "testset/result.h"

/** It owns its texts, each of which may be NULL. Ours are in English: see base/c_locale_text.h. */
typedef struct {
    char *date;      /* ISO 8601, UTC */
    char *program;   /* with its version */
    char *equipment; /* the user's name for it */
    char *notes;
    char *plan;
    char *link;      /* in words: the ports, the command or the file */
    char *reference; /* the run of the bare interface that was taken out */
    unsigned rate_hz, n_channels;
    unsigned bits; /* 0 for floats */
    gboolean has_calibrations;
    QpCalibration outputs[QP_MAX_CHANNELS], inputs[QP_MAX_CHANNELS];
    gboolean is_incomplete; /* the run was cancelled, or failed */
    GPtrArray *results;     /* of QpResult */
} QpResultSet;

/** Dated now, with no results. */
QpResultSet *qp_result_set_new(unsigned rate_hz, unsigned n_channels, unsigned bits);
void qp_result_set_free(QpResultSet *result_set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpResultSet, qp_result_set_free)

/** How many results have this status. */
unsigned qp_result_set_count(const QpResultSet *result_set, QpStatus status);

static inline QpResult *qp_result_set_result(const QpResultSet *result_set, unsigned index)
{
    return result_set->results->pdata[index];
}

typedef struct {
    const char *key;  /* in JSON and CSV */
    const char *name; /* for gettext */
    glong offset;     /* of a string in QpResultSet */
} QpResultSetText;

extern const QpResultSetText qp_result_set_texts[];
extern const size_t qp_n_result_set_texts;

/** By its row in that table. May be NULL. */
const char *qp_result_set_text(const QpResultSet *result_set, size_t row);

/**
 * QP_FAIL if any result failed; otherwise QP_INVALID if any is invalid or the run is incomplete;
 * otherwise the first of QP_PASS, QP_MEASURED and QP_SKIPPED that any result has.
 */
QpStatus qp_result_set_verdict(const QpResultSet *result_set);

/** Each setting as most of the results have it. */
QpTestSettings qp_result_set_common_settings(const QpResultSet *result_set);
