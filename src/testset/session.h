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
    guint64 invalid_channels; /* a bit for each whose figures are void, with `channel_reason` */
    char *channel_reason;
    GPtrArray *repeats; /* why each spoilt take was invalid */
    GError *error;      /* that ends the run */
    GPtrArray *results;
    struct QpPeriodogram *periodogram; /* the last that was used */
};

/** Frees what it holds. */
void qp_session_clear(QpSession *session);

/**
 * Plays the steps as one take, and validates what comes back, again if need be. If this is false
 * the results are void, and the procedure just returns. The steps must last until the next call.
 * It is true while any channel is good, and whatever is noted for the others is dropped.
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

/**
 * The same for a cause that lies in one channel. If that is invalid, the others keep their figures.
 * It does nothing if the channel is spoilt already.
 */
#define qp_session_void_channel(session, channel, status, ...)                                     \
    qp_session_take_channel_reason(session, channel, status, QP_C_LOCALE_PRINTF(__VA_ARGS__))

void qp_session_take_channel_reason(QpSession *session, unsigned channel, QpStatus status,
                                    char *reason);

/** Asks the person. If this is false the results are void. `answer` is NAN for "no more". */
gboolean qp_session_ask(QpSession *session, QpQuestion question, double *answer);

QpResult *qp_session_result(QpSession *session, const char *method_id);

static inline QpFinding *qp_session_finding(QpSession *session, const char *method_id,
                                            unsigned channel)
{
    return &qp_session_result(session, method_id)->channels[channel];
}

/* For qp_session_play(). */

/** What is wrong with a take. All zeros is nothing. */
typedef struct {
    char *reason;             /* the first that was found */
    guint64 invalid_channels; /* a bit for each */
    gboolean is_unsettled;    /* a good channel only needs more time */
} QpTakeFaults;

/** Takes the reason over. With NULL for that, it does nothing. */
void qp_take_faults_add(QpTakeFaults *faults, guint64 channels, char *reason);

/** Passes over the channels that `faults` or the session has as spoilt. */
void qp_validate_capture(QpSession *session, QpTakeFaults *faults);

/** The part of that which goes by its marks and the pitch of its tones. NULL, or why the take is
 * invalid. Sets the session's latency and its clock offset. */
char *qp_validate_timing(QpSession *session, guint64 invalid_channels);
