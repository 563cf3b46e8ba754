/* What the Line-up page has heard, in words. */
#include "model/analyses/lineup.h"

#include <glib/gi18n.h>

#include "base/warning.h"
#include "report/lineup_report.h"
#include "report/numbers.h"

/* Longer than any signal takes to be recognised again. */
static const double dropout_notice_s = 20;

static gpointer make(unsigned rate_hz, unsigned n_channels, gconstpointer settings, GError **error)
{
    return qp_follower_new(rate_hz, n_channels);
}

static void feed(gpointer follower, const QpBlock *block)
{
    qp_follower_feed(follower, block);
}

static void cut(gpointer follower)
{
    qp_follower_cut(follower);
}

static gpointer report(gpointer follower)
{
    return g_memdup2(qp_follower_now(follower), sizeof(QpReception));
}

static gpointer conclude(gpointer follower, GError **error)
{
    QpReception *reception = g_new(QpReception, 1);
    qp_follower_conclude(follower, reception);
    return reception;
}

const QpAnalysis qp_lineup_analysis = {
    .make = make,
    .feed = feed,
    .cut = cut,
    .report = report,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_follower_free,
    .free_result = g_free,
    .report_interval_s = 0.02,
};

static QpSummary waiting(const char *headline, const char *sentences)
{
    return (QpSummary){QP_STANDING_WAITING, g_strdup(headline), g_strdup(_("Nothing recognised")),
                       g_utf8_make_valid(sentences, -1), NULL};
}

static QpSummary summarise_absence(const QpHearing *hearing)
{
    const QpWorkerStatus *status = &hearing->status;
    if (status->error)
        return waiting(_("Cannot measure"), status->error->message);
    if (hearing->is_file && !status->ended)
        return waiting(_("Reading the file…"), "");
    if (hearing->is_file)
        return waiting(qp_lineup_signal_name(QP_LINEUP_NONE), qp_lineup_needs());
    if (!status->is_flowing)
        return waiting(_("No audio"), _("Start a JACK server, or open a sound file."));
    if (hearing->reception.is_changing)
        return waiting(_("Changing…"), _("The verdict comes back once the signal has held still "
                                         "for a second, or for a whole cycle of a sequence."));
    g_autofree char *advice = g_strjoin(
        " ", qp_lineup_needs(),
        hearing->is_demo ? _("To try it, choose a circuit in the demo’s bar, and press Send there.")
                         : NULL,
        NULL);
    return waiting(_("Listening…"), advice);
}

static char *describe_signal(const QpHearing *hearing)
{
    const char *name = qp_lineup_signal_name(hearing->reception.lineup.signal);
    g_autofree char *balance = qp_format_number(hearing->verdict.balance_db, 2, "dB");
    return isnan(hearing->verdict.balance_db)
               ? g_strdup(name)
               : g_strdup_printf(_("%s · balance %s"), name, balance);
}

static QpSummary summarise_verdict(const QpHearing *hearing)
{
    const QpLineup *lineup = &hearing->reception.lineup;
    const char *headline = qp_verdict_headline(lineup, &hearing->verdict);
    g_auto(GStrv) sentences = qp_verdict_sentences(lineup, &hearing->verdict);
    QpSummary summary = {hearing->verdict.passed ? QP_STANDING_RIGHT : QP_STANDING_WRONG,
                         g_strdup(headline), describe_signal(hearing), g_strjoinv(" ", sentences),
                         NULL};
    if (hearing->verdict.passed) {
        g_autofree char *tolerance = qp_format_number(hearing->tolerance_db, 2, "dB");
        g_autofree char *remarks = summary.sentences;
        summary.sentences = g_strchomp(
            g_strdup_printf(_("Every level is within %s of alignment. %s"), tolerance, remarks));
    }
    if (lineup->is_provisional && !hearing->is_file) {
        summary.standing = QP_STANDING_PROVISIONAL;
        g_free(summary.headline);
        summary.headline = g_strdup_printf(_("%s?"), headline);
    }
    return summary;
}

static char *list_doubts(const QpHearing *hearing, QpStanding standing)
{
    const QpWorkerStatus *status = &hearing->status;
    unsigned warnings = status->warnings | hearing->reception.lineup.warnings;
    GString *text = g_string_new(NULL);
    if (status->n_cuts && status->is_flowing && status->whole_s < dropout_notice_s)
        g_string_printf(text, "%s ", _("Audio was lost a moment ago, so listening began again."));
    qp_append_warnings(text, warnings & ~QP_WARNING_DROPOUT);
    if (standing == QP_STANDING_PROVISIONAL)
        g_string_append(
            text, _("Provisional: the tone may yet prove to be part of a sequence, or music."));
    return g_strchomp(g_string_free(text, FALSE));
}

QpSummary qp_hearing_summary(const QpHearing *hearing)
{
    QpSummary summary = hearing->reception.lineup.signal == QP_LINEUP_NONE
                            ? summarise_absence(hearing)
                            : summarise_verdict(hearing);
    summary.doubts = list_doubts(hearing, summary.standing);
    return summary;
}

void qp_summary_clear(QpSummary *summary)
{
    g_free(summary->headline);
    g_free(summary->signal);
    g_free(summary->sentences);
    g_free(summary->doubts);
}
