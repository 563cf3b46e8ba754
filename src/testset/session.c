/* Plays a procedure's takes, and repeats those that come back invalid. */
#include "testset/session.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/spectrum/periodogram.h"
#include "base/warning.h"
#include "dsp/decibels.h"

static const double quietest_mark_dbfs = -30, loudest_mark_dbfs = -20;
static const guint64 every_channel = G_MAXUINT64;
static const double settling_growth = 5, most_settling_s = 20;

void qp_session_clear(QpSession *session)
{
    g_free(session->take);
    g_free(session->reason);
    g_free(session->channel_reason);
    g_ptr_array_unref(session->repeats);
    g_clear_error(&session->error);
    g_ptr_array_unref(session->results);
    qp_periodogram_free(session->periodogram);
}

gboolean qp_session_take_reason(QpSession *session, QpStatus status, char *reason)
{
    if (!session->reason) {
        session->reason = g_steal_pointer(&reason);
        session->status = status;
    }
    g_free(reason);
    return FALSE;
}

/* Takes the reason over. Returns whether any channel is left. */
static gboolean invalidate_channels(QpSession *session, guint64 channels, char *reason)
{
    if (!session->channel_reason)
        session->channel_reason = g_steal_pointer(&reason);
    g_free(reason);
    session->invalid_channels |= channels;
    guint64 all = every_channel >> (64 - session->n_channels);
    return (all & ~session->invalid_channels) ||
           qp_session_take_reason(session, QP_INVALID, g_strdup(session->channel_reason));
}

void qp_session_take_channel_reason(QpSession *session, unsigned channel, QpStatus status,
                                    char *reason)
{
    if (session->invalid_channels >> channel & 1)
        g_free(reason);
    else if (status == QP_INVALID)
        invalidate_channels(session, (guint64)1 << channel, reason);
    else
        qp_session_take_reason(session, status, reason);
}

void qp_take_faults_add(QpTakeFaults *faults, guint64 channels, char *reason)
{
    faults->invalid_channels |= reason ? channels : 0;
    if (!faults->reason)
        faults->reason = g_steal_pointer(&reason);
    g_free(reason);
}

QpResult *qp_session_result(QpSession *session, const char *method_id)
{
    const QpMethod *method = qp_method_find(method_id);
    for (unsigned i = 0; i < session->results->len; i++)
        if (((QpResult *)session->results->pdata[i])->method == method)
            return session->results->pdata[i];
    QpResult *result = qp_result_new(method, &session->settings, session->n_channels);
    g_ptr_array_add(session->results, result);
    return result;
}

static gboolean can_play(QpSession *session, const QpStep *steps, size_t n_steps)
{
    double peak_dbfs = qp_db(qp_steps_peak(steps, n_steps, session->n_channels));
    if (peak_dbfs > session->settings.ceiling_dbfs + 1e-6)
        return qp_session_void(session, QP_SKIPPED,
                               _("It needs %+.1f dBFS, which is above the plan's ceiling."),
                               peak_dbfs);
    if (peak_dbfs > session->highest_dbfs + 1e-6)
        return qp_session_void(
            session, QP_SKIPPED,
            _("It needs %+.1f dBFS, and the link has no such headroom. Drive the equipment from an "
              "output with more level and set “headroom”, or give a command floats."),
            peak_dbfs);
    for (size_t i = 0; i < n_steps; i++)
        for (unsigned c = 0; c < session->n_channels; c++) {
            double hz = fmax(steps[i].drives[c].hz[0], steps[i].drives[c].hz[1]);
            if (hz >= session->rate_hz / 2.0)
                return qp_session_void(
                    session, QP_SKIPPED,
                    _("It needs %.0f Hz, which a rate of %u Hz cannot carry. Use a higher rate."),
                    hz, session->rate_hz);
        }
    return !session->reason && !session->error;
}

static const char *const sync_faults[] = {
    [QP_SYNC_NOTHING] = N_("No signal came back. Check the connections and the levels."),
    [QP_SYNC_OTHER_SOUND] = N_("Sound came back, but not the stimulus: it lacks the chirps that "
                               "mark each take. Check what was played and what was recorded."),
    [QP_SYNC_OTHER_TAKE] = N_("Its stimulus is not in what came back. A recording needs the same "
                              "methods and options as its stimulus had."),
    [QP_SYNC_NO_END] = N_("Its stimulus came back cut short, or with audio lost."),
};

static gint64 end_of_take(const QpSession *session)
{
    return (gint64)(session->sync.offset + session->sync.ratio * (double)session->take->n_frames);
}

static char *locate(QpSession *session, gboolean is_blind)
{
    QpLink *link = session->run->link;
    QpSyncOutcome outcome = QP_SYNC_FOUND;
    if (is_blind)
        session->sync.offset = session->reply.origin + session->latency;
    else
        outcome = qp_sync_find(session->take, &session->reply, &session->sync);
    gint64 end = end_of_take(session);
    if (outcome == QP_SYNC_FOUND)
        qp_capture_reach(session->reply.capture, end);
    if (link->conclude)
        link->conclude(link, outcome == QP_SYNC_FOUND ? end : -1, &session->reply);
    if (qp_capture_error(session->reply.capture))
        session->error = g_error_copy(qp_capture_error(session->reply.capture));
    return outcome == QP_SYNC_FOUND ? NULL : g_strdup(sync_faults[outcome]);
}

static QpTakeFaults attempt(QpSession *session, gboolean is_blind)
{
    QpRun *run = session->run;
    QpTakeFaults faults = {.invalid_channels = session->invalid_channels};
    session->reply = (QpReply){.origin = NAN, .last = G_MAXINT64 / 2};
    if (g_cancellable_set_error_if_cancelled(run->link->cancellable, &session->error))
        return faults;
    double take_s = (double)session->take->n_frames / session->rate_hz;
    session->played_s += take_s;
    if (run->playing)
        run->playing(run->data, take_s);
    if (!run->link->exchange(run->link, session->take, &session->reply, &session->error))
        return faults;
    if (!session->reply.capture) {
        if (run->link->conclude)
            run->link->conclude(run->link, -1, &session->reply);
        return faults;
    }
    session->reply_rate_hz = qp_capture_source(session->reply.capture)->rate_hz;
    qp_take_faults_add(&faults, every_channel, locate(session, is_blind));
    if (!faults.reason && !session->error)
        qp_validate_capture(session, &faults);
    return faults;
}

static QpTake *new_take(const QpSession *session, const QpStep *steps, size_t n_steps,
                        double settling_s)
{
    const QpTestSettings *settings = &session->settings;
    double mark_dbfs = fmin(CLAMP(settings->normal_dbfs, quietest_mark_dbfs, loudest_mark_dbfs),
                            settings->ceiling_dbfs);
    QpTakeFormat format = {session->rate_hz,   session->n_channels,
                           session->bits,      qp_gain(-settings->headroom_db),
                           qp_gain(mark_dbfs), settling_s};
    return qp_take_new(&format, steps, n_steps);
}

/* A kept capture holds the repeats that its own run made, and no others. */
static QpTake *kept_repeat(const QpSession *session, double settling_s)
{
    gint64 end = end_of_take(session);
    QpReply next = {session->reply.capture, end, end, .origin = NAN};
    g_autofree QpTake *repeat =
        new_take(session, session->take->steps, session->take->n_steps, settling_s);
    return qp_sync_find(repeat, &next, &(QpSync){0}) == QP_SYNC_FOUND ? g_steal_pointer(&repeat)
                                                                      : NULL;
}

/* The take that is worth playing after one with these faults, or NULL. */
static QpTake *repeat_for(const QpSession *session, const QpTakeFaults *faults)
{
    const QpTake *take = session->take;
    double same_s = take->format.settling_s, longer_s = settling_growth * same_s;
    if (session->run->link->kept_rate_hz) {
        QpTake *longer = take->n_steps > 0 ? kept_repeat(session, longer_s) : NULL;
        return longer || !faults->reason ? longer : kept_repeat(session, same_s);
    }
    if (faults->is_unsettled && longer_s * (double)take->n_steps <= most_settling_s)
        return new_take(session, take->steps, take->n_steps, longer_s);
    return faults->reason ? new_take(session, take->steps, take->n_steps, same_s) : NULL;
}

static gboolean play(QpSession *session, const QpStep *steps, size_t n_steps, gboolean is_blind)
{
    if (!can_play(session, steps, n_steps))
        return FALSE;
    QpTake *take = new_take(session, steps, n_steps, session->settings.settling_s);
    QpTakeFaults faults = {0};
    for (unsigned n_left = session->run->link->n_attempts; take;) {
        g_free(faults.reason);
        g_free(session->take);
        session->take = take;
        session->settings.settling_s = take->format.settling_s;
        faults = attempt(session, is_blind);
        if (session->error) {
            g_free(faults.reason);
            return FALSE;
        }
        if (faults.reason)
            g_ptr_array_add(session->repeats, g_strdup(faults.reason));
        take = --n_left > 0 ? repeat_for(session, &faults) : NULL;
    }
    session->warnings |= faults.is_unsettled ? QP_WARNING_UNSETTLED : 0;
    return invalidate_channels(session, faults.invalid_channels, faults.reason);
}

gboolean qp_session_play(QpSession *session, const QpStep *steps, size_t n_steps)
{
    return play(session, steps, n_steps, FALSE);
}

gboolean qp_session_play_blind(QpSession *session, const QpStep *steps, size_t n_steps)
{
    return play(session, steps, n_steps, TRUE);
}

gboolean qp_session_ask(QpSession *session, QpQuestion question, double *answer)
{
    *answer = NAN;
    if (session->reason || session->error)
        return FALSE;
    return session->run->ask(session->run->data, &question, answer) ||
           qp_session_void(session, QP_SKIPPED, _("The operator skipped it."));
}
