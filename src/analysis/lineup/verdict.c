/* What is wrong with a circuit. */
#include "analysis/lineup/verdict.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/warning.h"
#include "meter/alignment.h"

static void blame(QpVerdict *verdict, QpFault fault, unsigned channel, gboolean has_it)
{
    verdict->channels[fault] |= (guint64)(has_it != 0) << channel;
}

/* To the hundredth of a decibel that is shown, so that a circuit just on the limit passes. */
static gboolean exceeds(double db, double tolerance_db)
{
    return fabs(db) > tolerance_db + 0.005;
}

static void judge_levels(QpVerdict *verdict, const QpLineup *lineup, double tolerance_db)
{
    unsigned low = 0, high = 0, n_present = 0;
    for (unsigned c = 0; c < lineup->n_channels; c++) {
        const QpLineupChannel *channel = &lineup->channels[c];
        if (isnan(verdict->error_db[c]))
            continue;
        low = !n_present || verdict->error_db[c] < verdict->error_db[low] ? c : low;
        high = !n_present || verdict->error_db[c] > verdict->error_db[high] ? c : high;
        n_present++;
        blame(verdict, QP_FAULT_LEVEL, c, exceeds(verdict->error_db[c], tolerance_db));
        blame(verdict, QP_FAULT_COMPRESSED, c,
              exceeds(channel->low_step_db - QP_MEASUREMENT_STEP_DB, tolerance_db) ||
                  exceeds(channel->high_step_db - QP_PERMITTED_MAX_STEP_DB, tolerance_db));
    }
    verdict->balance_db = n_present > 1 ? verdict->error_db[high] - verdict->error_db[low] : NAN;
    blame(verdict, QP_FAULT_IMBALANCE, low, exceeds(verdict->balance_db, tolerance_db));
    blame(verdict, QP_FAULT_IMBALANCE, high, exceeds(verdict->balance_db, tolerance_db));
}

/* Only a difference of polarity shows, so the fewer channels are taken to be the wrong ones. */
static void judge_polarity(QpVerdict *verdict, const QpLineup *lineup)
{
    guint64 sides[2] = {0};
    for (unsigned c = 0; c < lineup->n_channels; c++)
        if (!isnan(lineup->channels[c].phase_degrees))
            sides[fabs(lineup->channels[c].phase_degrees) > 90] |= G_GUINT64_CONSTANT(1) << c;
    verdict->channels[QP_FAULT_INVERTED] =
        sides[__builtin_popcountll(sides[1]) <= __builtin_popcountll(sides[0])];
}

static gboolean is_carried(const QpLineup *lineup, int leg)
{
    for (unsigned c = 0; c < lineup->n_channels; c++)
        if (lineup->channels[c].leg == leg)
            return TRUE;
    return FALSE;
}

int qp_lineup_place(const QpLineup *lineup, unsigned channel)
{
    if (!lineup->has_layout)
        return lineup->n_legs > 2 && channel >= lineup->n_legs ? -1 : (int)channel;
    unsigned n_used = 0, n_before = 0;
    for (unsigned c = 0; c < lineup->n_channels; c++) {
        n_used += lineup->roles[c] != QP_ROLE_UNUSED;
        n_before += lineup->roles[c] != QP_ROLE_UNUSED && c < channel;
    }
    QpRole role = lineup->roles[channel], order[QP_MAX_CHANNELS];
    unsigned n_places = lineup->n_legs > 2 ? lineup->n_legs : n_used;
    gboolean has_order = qp_roles_default(order, n_places);
    for (unsigned place = 0; has_order && place < n_places; place++)
        if (order[place] == role)
            return (int)place;
    return role == QP_ROLE_UNUSED || lineup->n_legs > 2 ? -1 : (int)n_before;
}

static gboolean is_in_its_place(const QpLineup *lineup, int leg)
{
    for (unsigned c = 0; c < lineup->n_channels; c++)
        if (qp_lineup_place(lineup, c) == leg && lineup->channels[c].leg == leg)
            return TRUE;
    return FALSE;
}

static void judge_routing(QpVerdict *verdict, const QpLineup *lineup, unsigned c)
{
    int place = qp_lineup_place(lineup, c);
    int leg = lineup->channels[c].leg, own = place % (int)lineup->n_legs;
    gboolean is_spare = place < 0;
    blame(verdict, QP_FAULT_MISSING, c, leg == QP_LEG_NONE && !is_spare);
    blame(verdict, QP_FAULT_MONO, c, leg == QP_LEG_SUM && lineup->n_channels > 1);
    if (leg < 0 || (leg == own && !is_spare) || lineup->n_channels == 1)
        return;
    /* A leg that is also in its own place has been copied over this one, which is then lost. */
    gboolean is_copy = is_in_its_place(lineup, leg);
    if (!is_copy || !is_spare)
        blame(verdict, is_copy && !is_carried(lineup, own) ? QP_FAULT_MISSING : QP_FAULT_SWAPPED, c,
              TRUE);
}

QpVerdict qp_lineup_judge_calibrated(const QpLineup *lineup, const QpCalibration *calibrations,
                                     double tolerance_db)
{
    QpVerdict verdict = {.balance_db = NAN};
    for (unsigned c = 0; c < lineup->n_channels; c++) {
        verdict.calibrations[c] = calibrations[c];
        verdict.error_db[c] =
            lineup->channels[c].level_dbfs - qp_calibration_alignment_dbfs(calibrations[c]);
    }
    if (lineup->signal == QP_LINEUP_NONE)
        return verdict;
    judge_levels(&verdict, lineup, tolerance_db);
    judge_polarity(&verdict, lineup);
    for (unsigned c = 0; c < lineup->n_channels; c++)
        judge_routing(&verdict, lineup, c);
    verdict.passed = TRUE;
    for (int fault = 0; fault < QP_N_FAULTS; fault++)
        verdict.passed &= !verdict.channels[fault];
    return verdict;
}

/* Outside these, the tone may be hum or crosstalk, or meet a roll-off or a limiter. */
static const double lowest_hz = 200, highest_hz = 10500;
static const double lowest_dbfs = -60, highest_dbfs = -0.5;

gboolean qp_known_tone_check(const QpLineup *lineup, unsigned channel, GError **error)
{
    const QpLineupChannel *tone = &lineup->channels[channel];
    const char *cause = NULL;
    if (lineup->signal != QP_LINEUP_TONE || tone->leg == QP_LEG_NONE)
        cause = _("There is no steady tone. Feed the input with a 1 kHz sine, not an ident.");
    else if (lineup->warnings & QP_WARNING_UNSETTLED)
        cause = _("The tone changed. Hold it steady, and try again.");
    else if (tone->frequency_hz < lowest_hz || tone->frequency_hz > highest_hz)
        cause = _("The tone is not between 200 Hz and 10 kHz, and may be hum. Use 1 kHz.");
    else if (tone->level_dbfs < lowest_dbfs)
        cause = _("The tone is below -60 dBFS, and may be crosstalk. Raise it.");
    else if (tone->level_dbfs > highest_dbfs || tone->is_clipped)
        cause = _("The tone is at full scale, and may be clipped. Lower it.");
    return !cause || qp_fail(error, QP_ERROR_SIGNAL, "%s", cause);
}
