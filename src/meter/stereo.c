/* The correlation of two channels, and their last frames for a goniometer. */
#include "meter/stereo.h"

#include "dsp/decibels.h"

static const double time_constant_s = 0.15;

/* Mean squares that count as silence: -97 dBFS for the needle, -197 dBFS for the overall figure. */
static const double recent_floor = 1e-10;
static const double overall_floor = 1e-20;

void qp_stereo_process(QpStereo *stereo, const float *left, const float *right, size_t n_frames,
                       double rate_hz)
{
    double share = 1 / (time_constant_s * rate_hz);
    QpStereoPowers recent = stereo->recent, total = stereo->total.sums;
    for (size_t i = 0; i < n_frames; i++) {
        QpStereoPowers now = {(double)left[i] * left[i], (double)right[i] * right[i],
                              (double)left[i] * right[i]};
        recent.left += share * (now.left - recent.left);
        recent.right += share * (now.right - recent.right);
        recent.product += share * (now.product - recent.product);
        total.left += now.left;
        total.right += now.right;
        total.product += now.product;
        stereo->scope[stereo->oldest] = (QpScopePoint){left[i], right[i]};
        stereo->oldest = (stereo->oldest + 1) % QP_SCOPE_POINTS;
    }
    stereo->recent =
        (QpStereoPowers){qp_flush_denormal(recent.left), qp_flush_denormal(recent.right),
                         qp_flush_denormal(recent.product)};
    stereo->total.sums = total;
    stereo->total.n_frames += n_frames;
}

void qp_stereo_total_add(QpStereoTotal *total, const QpStereoTotal *more)
{
    total->sums.left += more->sums.left;
    total->sums.right += more->sums.right;
    total->sums.product += more->sums.product;
    total->n_frames += more->n_frames;
}

static double correlation(const QpStereoPowers *powers, double silence)
{
    if (powers->left <= silence || powers->right <= silence)
        return NAN;
    return CLAMP(powers->product / sqrt(powers->left * powers->right), -1, 1);
}

QpCorrelation qp_stereo_correlation(const QpStereo *stereo, const QpStereoTotal *total)
{
    return (QpCorrelation){
        .now = correlation(&stereo->recent, recent_floor),
        .overall = correlation(&total->sums, overall_floor * (double)total->n_frames),
    };
}

void qp_stereo_read_scope(const QpStereo *stereo, QpScopePoint *points)
{
    for (size_t i = 0; i < QP_SCOPE_POINTS; i++)
        points[i] = stereo->scope[(stereo->oldest + i) % QP_SCOPE_POINTS];
}
