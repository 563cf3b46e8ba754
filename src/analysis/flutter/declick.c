/* Finds clicks and dropouts in a demodulated tone, and bridges them. */
#include "analysis/flutter/declick.h"

#include <math.h>

#include "analysis/flutter/point.h"

/* In points of 0.5 ms. The demodulator spreads a fault over REACH to either side. */
enum {
    N = QP_MENDER_POINTS,
    REACH = 14,
    N_MEAN = 12,
    N_USUAL = 1000,
    N_LEARNING = 40
};

/* A click is this far above the usual surprise, and big enough beside the tone to matter. Nor is it
 * a jump in speed, of which the demodulator has seen only a part at first. */
static const double click_ratio = 4, least_click = 0.02, excuse_ratio = 3;
static const double dropout_share = 0.35, faded_share = 0.05;

static unsigned judge(QpMender *mender, QpDemodulated point)
{
    unsigned flags = 0;
    gboolean has_learnt = mender->n_taken > N_LEARNING;
    double limit = click_ratio * mender->surprise + least_click * mender->amplitude +
                   excuse_ratio * point.excuse;
    if (has_learnt && point.surprise > limit)
        flags = QP_POINT_MENDED;
    if (point.amplitude <=
        fmax(dropout_share * mender->amplitude, faded_share * mender->top_amplitude))
        return QP_POINT_MENDED | QP_POINT_DROPOUT;
    double share = 1.0 / (double)MIN(mender->n_taken + 1, N_USUAL);
    mender->surprise += share * ((flags ? limit : point.surprise) - mender->surprise);
    mender->amplitude += flags ? 0 : share * (point.amplitude - mender->amplitude);
    mender->top_amplitude = fmax(mender->top_amplitude, mender->amplitude);
    return flags;
}

static void take(QpMender *mender, QpDemodulated point)
{
    unsigned flags = judge(mender, point);
    gint64 now = mender->n_taken++;
    if (now >= mender->spoilt_end)
        mender->spoilt_flags = 0;
    for (gint64 i = MAX(0, now - REACH); flags && i < now; i++)
        mender->flags[i % N] |= QP_POINT_MENDED;
    if (flags)
        mender->spoilt_end = now + REACH + 1;
    mender->spoilt_flags |= flags;
    mender->hz[now % N] = point.hz;
    mender->amplitudes[now % N] = point.amplitude;
    mender->flags[now % N] = mender->spoilt_flags;
}

/* A bridge aims at the mean of the first good points in sight. Without any, it stays level. */
static double slope_hz(const QpMender *mender, gint64 from)
{
    gint64 end = from, n_good = 0;
    double sum = 0;
    while (end < mender->n_taken - REACH && mender->flags[end % N])
        end++;
    for (; n_good < N_MEAN && end + n_good < mender->n_taken - REACH &&
           !mender->flags[(end + n_good) % N];
         n_good++)
        sum += mender->hz[(end + n_good) % N];
    return n_good ? (sum / (double)n_good - mender->before_hz) /
                        ((double)(end - from) + (double)n_good / 2)
                  : 0;
}

QpMended qp_mender_step(QpMender *mender, QpDemodulated point)
{
    take(mender, point);
    gint64 out = mender->n_taken - N;
    if (out < 0)
        return (QpMended){NAN, 0, NAN};
    QpMended mended = {mender->hz[out % N], mender->flags[out % N], mender->amplitudes[out % N]};
    if (out == 0)
        mender->before_hz = mended.hz;
    if (!mended.flags) {
        mender->before_hz += (mended.hz - mender->before_hz) * 2 / N_MEAN;
        return mended;
    }
    mended.hz = mender->before_hz += slope_hz(mender, out);
    return mended;
}
