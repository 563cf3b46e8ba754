/* Finds clicks and dropouts in a demodulated tone, and bridges them. */
#include "analysis/flutter/declick.h"

#include <math.h>

#include "analysis/flutter/point.h"

/* In points of 0.5 ms. The demodulator spreads a fault over REACH to either side. */
enum {
    N = QP_DECLICKER_POINTS,
    REACH = 14,
    N_MEAN = 12,
    N_TYPICAL = 1000,
    N_LEARNING = 40
};

/* A click is this far above the typical residual, and big enough beside the tone to matter. Nor is
 * it a jump in speed, of which the demodulator has seen only a part at first. */
static const double click_ratio = 4, least_click = 0.02, expected_ratio = 3;
static const double dropout_share = 0.35, faded_share = 0.05;

static unsigned judge(QpDeclicker *declicker, QpDemodulated point)
{
    unsigned flags = 0;
    gboolean has_learnt = declicker->n_taken > N_LEARNING;
    double limit = click_ratio * declicker->residual + least_click * declicker->amplitude +
                   expected_ratio * point.expected_residual;
    if (has_learnt && point.residual > limit)
        flags = QP_POINT_REPAIRED;
    if (point.amplitude <=
        fmax(dropout_share * declicker->amplitude, faded_share * declicker->top_amplitude))
        return QP_POINT_REPAIRED | QP_POINT_DROPOUT;
    double share = 1.0 / (double)MIN(declicker->n_taken + 1, N_TYPICAL);
    declicker->residual += share * ((flags ? limit : point.residual) - declicker->residual);
    declicker->amplitude += flags ? 0 : share * (point.amplitude - declicker->amplitude);
    declicker->top_amplitude = fmax(declicker->top_amplitude, declicker->amplitude);
    return flags;
}

static void take(QpDeclicker *declicker, QpDemodulated point)
{
    unsigned flags = judge(declicker, point);
    gint64 now = declicker->n_taken++;
    if (now >= declicker->invalid_end)
        declicker->invalid_flags = 0;
    for (gint64 i = MAX(0, now - REACH); flags && i < now; i++)
        declicker->flags[i % N] |= QP_POINT_REPAIRED;
    if (flags)
        declicker->invalid_end = now + REACH + 1;
    declicker->invalid_flags |= flags;
    declicker->hz[now % N] = point.hz;
    declicker->amplitudes[now % N] = point.amplitude;
    declicker->flags[now % N] = declicker->invalid_flags;
}

/* A bridge aims at the mean of the first good points that follow. Without any, it stays level. */
static double slope_hz(const QpDeclicker *declicker, gint64 from)
{
    gint64 end = from, n_good = 0;
    double sum = 0;
    while (end < declicker->n_taken - REACH && declicker->flags[end % N])
        end++;
    for (; n_good < N_MEAN && end + n_good < declicker->n_taken - REACH &&
           !declicker->flags[(end + n_good) % N];
         n_good++)
        sum += declicker->hz[(end + n_good) % N];
    return n_good ? (sum / (double)n_good - declicker->before_hz) /
                        ((double)(end - from) + (double)n_good / 2)
                  : 0;
}

QpDeclicked qp_declicker_step(QpDeclicker *declicker, QpDemodulated point)
{
    take(declicker, point);
    gint64 out = declicker->n_taken - N;
    if (out < 0)
        return (QpDeclicked){NAN, 0, NAN};
    QpDeclicked repaired = {declicker->hz[out % N], declicker->flags[out % N],
                            declicker->amplitudes[out % N]};
    if (out == 0)
        declicker->before_hz = repaired.hz;
    if (!repaired.flags) {
        declicker->before_hz += (repaired.hz - declicker->before_hz) * 2 / N_MEAN;
        return repaired;
    }
    repaired.hz = declicker->before_hz += slope_hz(declicker, out);
    return repaired;
}
