/* Plays a procedure's takes, and repeats those that come back invalid. */
#include "testset/session.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/spectrum/periodogram.h"
#include "base/warning.h"
#include "dsp/decibels.h"

static const double quietest_mark_dbfs = -30, loudest_mark_dbfs = -20;
static const double settling_growth = 5, most_settling_s = 20;

void qp_session_clear(QpSession *session)
{
    g_free(session->take);
    g_free(session->reason);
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
    [QP_SYNC_OTHER_TAKE] = N_("Its stimulus is not in what came back. A recording needs the same "
                              "methods and options as its stimulus had."),
    [QP_SYNC_NO_END] = N_("Its stimulus came back cut short, or with audio lost."),
};

static char *locate(QpSession *session, gboolean is_blind)
{
    QpLink *link = session->run->link;
    QpSyncOutcome outcome = QP_SYNC_FOUND;
    if (is_blind)
        session->sync.offset = session->reply.origin + session->latency;
    else
        outcome = qp_sync_find(session->take, &session->reply, &session->sync);
    gint64 end =
        (gint64)(session->sync.offset + session->sync.ratio * (double)session->take->n_frames);
    if (outcome == QP_SYNC_FOUND)
        qp_capture_reach(session->reply.capture, end);
    if (link->conclude)
        link->conclude(link, outcome == QP_SYNC_FOUND ? end : -1, &session->reply);
    if (qp_capture_error(session->reply.capture))
        session->error = g_error_copy(qp_capture_error(session->reply.capture));
    return outcome == QP_SYNC_FOUND ? NULL : g_strdup(sync_faults[outcome]);
}

/* Returns why the take is invalid, or NULL. */
static char *attempt(QpSession *session, gboolean is_blind, gboolean *is_unsettled)
{
    QpRun *run = session->run;
    session->reply = (QpReply){.origin = NAN, .last = G_MAXINT64 / 2};
    if (g_cancellable_set_error_if_cancelled(run->link->cancellable, &session->error))
        return NULL;
    double take_s = (double)session->take->n_frames / session->rate_hz;
    session->played_s += take_s;
    if (run->playing)
        run->playing(run->data, take_s);
    if (!run->link->exchange(run->link, session->take, &session->reply, &session->error))
        return NULL;
    if (!session->reply.capture) {
        if (run->link->conclude)
            run->link->conclude(run->link, -1, &session->reply);
        return NULL;
    }
    session->reply_rate_hz = qp_capture_source(session->reply.capture)->rate_hz;
    char *fault = locate(session, is_blind);
    return fault || session->error ? fault : qp_validate_capture(session, is_unsettled);
}

static gboolean play(QpSession *session, const QpStep *steps, size_t n_steps, gboolean is_blind)
{
    if (!can_play(session, steps, n_steps))
        return FALSE;
    QpTestSettings *settings = &session->settings;
    double mark_dbfs = fmin(CLAMP(settings->normal_dbfs, quietest_mark_dbfs, loudest_mark_dbfs),
                            settings->ceiling_dbfs);
    for (unsigned n_left = session->run->link->n_attempts; n_left-- > 0;) {
        QpTakeFormat format = {session->rate_hz,   session->n_channels,
                               session->bits,      qp_gain(-settings->headroom_db),
                               qp_gain(mark_dbfs), settings->settling_s};
        g_free(session->take);
        session->take = qp_take_new(&format, steps, n_steps);
        gboolean is_unsettled = FALSE;
        g_autofree char *fault = attempt(session, is_blind, &is_unsettled);
        if (session->error)
            return FALSE;
        if (fault && n_left == 0)
            return qp_session_take_reason(session, QP_INVALID, g_steal_pointer(&fault));
        if (!fault &&
            (!is_unsettled || n_left == 0 ||
             settling_growth * settings->settling_s * (double)n_steps > most_settling_s)) {
            session->warnings |= is_unsettled ? QP_WARNING_UNSETTLED : 0;
            break;
        }
        settings->settling_s *= is_unsettled ? settling_growth : 1;
    }
    return TRUE;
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
