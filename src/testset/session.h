/* What a method's procedure works with: it plays steps, examines what came back, and notes results.
 */
#pragma once

#include "base/c_locale_text.h"
#include "testset/result.h"
#include "testset/run.h"
#include "testset/sync.h"

struct QpSession {
    /* For a procedure to read. Frequencies are kept within what the stimulus can carry. */
    QpTestSettings settings;
    unsigned rate_hz, n_channels, bits;
    double highest_dbfs;         /* that a stimulus may reach */
    double reply_rate_hz;        /* nominal; 0 until something has come back */
    const QpCalibration *inputs; /* as in QpRunItem */

    /* The rest is for src/testset itself. */
    QpRun *run;
    QpTake *take;
    QpReply reply;
    QpSync sync;
    double latency; /* of the last good take, in frames of the capture, or NAN */
    double clock_ppm;
    double played_s; /* with repeats */
    unsigned warnings;
    QpStatus status; /* of all results, with `reason` */
    char *reason;
    GError *error; /* that ends the run */
    GPtrArray *results;
    struct QpPeriodogram *periodogram; /* the last that was used */
};

/** Frees what it holds. */
void qp_session_clear(QpSession *session);

/**
 * Plays the steps as one take, and validates what comes back, again if need be. If this is false
 * the results are void, and the procedure just returns. The steps must last until the next call.
 *
 * Unless its methods need answers, a procedure must play the same whatever comes back: it is also
 * run to write a stimulus, when its every response is silence.
 */
gboolean qp_session_play(QpSession *session, const QpStep *steps, size_t n_steps);

/** The same when little or nothing is meant to come back: the timing is that of the last take. */
gboolean qp_session_play_blind(QpSession *session, const QpStep *steps, size_t n_steps);

/** Makes all of the procedure's results skipped or invalid, with the reason and the remedy. Returns
 * false. */
#define qp_session_void(session, status, ...)                                                      \
    qp_session_take_reason(session, status, QP_C_LOCALE_PRINTF(__VA_ARGS__))

/** The same, with a reason from QP_C_LOCALE_TEXT, which it takes over. */
gboolean qp_session_take_reason(QpSession *session, QpStatus status, char *reason);

/** Asks the person. If this is false the results are void. `answer` is NAN for "no more". */
gboolean qp_session_ask(QpSession *session, QpQuestion question, double *answer);

QpResult *qp_session_result(QpSession *session, const char *method_id);

static inline QpFinding *qp_session_finding(QpSession *session, const char *method_id,
                                            unsigned channel)
{
    return &qp_session_result(session, method_id)->channels[channel];
}

/* For qp_session_play(). */

/** NULL, or why the session's take is invalid. Sets `is_unsettled` if it only needs more time. */
char *qp_validate_capture(QpSession *session, gboolean *is_unsettled);

/** The part of that which goes by its marks and the pitch of its tones. NULL, or why the take is
 * invalid. Sets the session's latency and its clock offset. */
char *qp_validate_timing(QpSession *session);
