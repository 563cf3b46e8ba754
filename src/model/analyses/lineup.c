/* What the Line-up page has heard, in words. */
#include "model/analyses/lineup.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "base/warning.h"
#include "report/lineup_report.h"

/* Longer than any signal takes to be recognised again. */
static const double dropout_notice_s = 20;

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error)
{
    return qp_live_lineup_new(source->rate_hz, n_channels);
}

static void feed(gpointer live, const QpBlock *block)
{
    qp_live_lineup_feed(live, block);
}

static void discontinuity(gpointer live)
{
    qp_live_lineup_mark_discontinuity(live);
}

static gpointer report(gpointer live)
{
    return g_memdup2(qp_live_lineup_now(live), sizeof(QpLineupState));
}

static gpointer conclude(gpointer live, GError **error)
{
    QpLineupState *reception = g_new(QpLineupState, 1);
    qp_live_lineup_conclude(live, reception);
    return reception;
}

const QpAnalysis qp_lineup_analysis = {
    .make = make,
    .feed = feed,
    .discontinuity = discontinuity,
    .report = report,
    .conclude = conclude,
    .free_state = (GDestroyNotify)qp_live_lineup_free,
    .free_result = g_free,
    .report_interval_s = 0.02,
};

static QpSummary waiting(const char *headline, const char *sentences)
{
    return (QpSummary){QP_STANDING_WAITING, g_strdup(headline), g_strdup(_("Nothing recognised")),
                       g_utf8_make_valid(sentences, -1), NULL};
}

static QpSummary summarise_absence(const QpLineupResult *result)
{
    const QpAnalysisStatus *status = &result->status;
    if (status->error)
        return waiting(_("Cannot measure"), status->error->message);
    if (result->is_file && !status->ended)
        return waiting(_("Reading the file…"), "");
    if (result->is_file)
        return waiting(qp_lineup_signal_name(QP_LINEUP_NONE), qp_lineup_needs());
    if (!status->is_flowing)
        return waiting(_("No audio"), _("Start a JACK server, or open a sound file."));
    if (result->reception.is_changing)
        return waiting(_("Changing…"), _("The verdict comes back once the signal has held still "
                                         "for a second, or for a whole cycle of a sequence."));
    g_autofree char *advice = g_strjoin(
        " ", qp_lineup_needs(),
        result->is_demo ? _("To try it, choose a circuit in the demo’s bar, and press Send there.")
                        : NULL,
        NULL);
    return waiting(_("Listening…"), advice);
}

static char *describe_signal(const QpLineupResult *result)
{
    const char *name = qp_lineup_signal_name(result->reception.lineup.signal);
    g_autofree char *balance = qp_format_number(result->verdict.balance_db, 2, "dB");
    return isnan(result->verdict.balance_db) ? g_strdup(name)
                                             : g_strdup_printf(_("%s · balance %s"), name, balance);
}

static QpSummary summarise_verdict(const QpLineupResult *result)
{
    const QpLineup *lineup = &result->reception.lineup;
    const char *headline = qp_verdict_headline(lineup, &result->verdict);
    g_auto(GStrv) sentences = qp_verdict_sentences(lineup, &result->verdict);
    QpSummary summary = {result->verdict.passed ? QP_STANDING_RIGHT : QP_STANDING_WRONG,
                         g_strdup(headline), describe_signal(result), g_strjoinv(" ", sentences),
                         NULL};
    if (result->verdict.passed) {
        g_autofree char *tolerance = qp_format_number(result->tolerance_db, 2, "dB");
        g_autofree char *remarks = summary.sentences;
        summary.sentences = g_strchomp(
            g_strdup_printf(_("Every level is within %s of alignment. %s"), tolerance, remarks));
    }
    if (lineup->is_provisional && !result->is_file) {
        summary.standing = QP_STANDING_PROVISIONAL;
        g_free(summary.headline);
        summary.headline = g_strdup_printf(_("%s?"), headline);
    }
    return summary;
}

static char *list_doubts(const QpLineupResult *result, QpStanding standing)
{
    const QpAnalysisStatus *status = &result->status;
    unsigned warnings = status->warnings | result->reception.lineup.warnings;
    GString *text = g_string_new(NULL);
    if (status->n_dropouts && status->is_flowing && status->whole_s < dropout_notice_s)
        g_string_printf(text, "%s ", _("Audio was lost a moment ago, so listening began again."));
    qp_append_warnings(text, warnings & ~QP_WARNING_DROPOUT);
    if (standing == QP_STANDING_PROVISIONAL)
        g_string_append(
            text, _("Provisional: the tone may yet prove to be part of a sequence, or music."));
    return g_strchomp(g_string_free(text, FALSE));
}

QpSummary qp_lineup_result_summary(const QpLineupResult *result)
{
    QpSummary summary = result->reception.lineup.signal == QP_LINEUP_NONE
                            ? summarise_absence(result)
                            : summarise_verdict(result);
    summary.doubts = list_doubts(result, summary.standing);
    return summary;
}

void qp_summary_clear(QpSummary *summary)
{
    g_free(summary->headline);
    g_free(summary->signal);
    g_free(summary->sentences);
    g_free(summary->doubts);
}
