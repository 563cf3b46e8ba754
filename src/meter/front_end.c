/* One channel in the forms that detectors need. */
#include "meter/front_end.h"

#include <math.h>
#include <string.h>

enum {
    N_OLD = QP_OVERSAMPLER_TAPS - 1,
    CENTRE = QP_OVERSAMPLER_TAPS / 2 - 1, /* the frame that the first point repeats */
};

/* At this rate 16 kHz has eleven points a cycle, and a rectifier errs by under 0.2 dB. */
static const double waveform_rate_hz = 176400;

unsigned qp_feed_points_per_frame(QpFeed feed, double rate_hz)
{
    if (feed == QP_FEED_SAMPLES || feed == QP_FEED_AC)
        return 1;
    unsigned n_points = QP_OVERSAMPLING;
    while (feed == QP_FEED_WAVEFORM && n_points > 1 && rate_hz * n_points >= 2 * waveform_rate_hz)
        n_points /= 2;
    return n_points;
}

static double flush_denormals(double offset)
{
    return fabs(offset) < QP_LEAST_FLOAT ? 0 : offset;
}

void qp_front_end_settle(QpFrontEnd *front, double offset)
{
    front->offset = flush_denormals(offset);
    front->n_silent = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(front->frames); i++)
        front->frames[i] = (float)front->offset;
}

void qp_front_end_mark_discontinuity(QpFrontEnd *front)
{
    front->n_whole += front->n_waiting;
    front->n_waiting = 0;
}

double qp_offset_share(double corner_hz, double hop_s)
{
    double step = 2 * M_PI * corner_hz * hop_s;
    return step / (1 + step / 2);
}

void qp_follow_offset(double *offset, double share, const float *points, size_t n_hop,
                      size_t n_hops, float *offsets)
{
    float sums[QP_CHUNK_POINTS / QP_HOP_FRAMES];
    qp_kernels()->sum(QP_SUM_PLAIN, points, n_hop, n_hops, sums);
    double now = *offset, weight = share / (double)n_hop;
    offsets[0] = (float)now;
    for (size_t h = 0; h < n_hops; h++) {
        now = flush_denormals(now * (1 - share) + weight * sums[h]);
        offsets[h + 1] = (float)now;
    }
    *offset = now;
}

void qp_front_end_push(QpFrontEnd *front, const double *samples, size_t n_frames, double rate_hz)
{
    front->rate_hz = rate_hz;
    front->samples = samples;
    front->n_frames = n_frames;
    front->ready = 0;
    memmove(front->frames, front->frames + front->n_whole,
            (N_OLD + front->n_waiting) * sizeof(float));
    double peak = qp_kernels()->narrow(samples, front->frames + N_OLD + front->n_waiting, n_frames);
    size_t n_held = front->n_waiting + n_frames;
    front->n_waiting = n_held % QP_HOP_FRAMES;
    front->n_whole = n_held - front->n_waiting;

    front->n_silent = peak == 0 && front->offset == 0 ? front->n_silent + n_frames : 0;
    qp_follow_offset(&front->offset, qp_offset_share(QP_DC_CORNER_HZ, QP_HOP_FRAMES / rate_hz),
                     front->frames + CENTRE, QP_HOP_FRAMES, front->n_whole / QP_HOP_FRAMES,
                     front->offsets);
    front->peak = MAX(front->peak, peak);
    if (peak >= QP_FULL_SCALE)
        front->clipped |= qp_overs_find(&front->overs, samples, n_frames).flat;
    else
        front->overs = (QpOverFinder){0};
}

/* True the first time that a feed is asked for in this chunk. */
static gboolean is_due(QpFrontEnd *front, QpFeed feed)
{
    gboolean due = !(front->ready & 1U << feed);
    front->ready |= 1U << feed;
    return due;
}

static void remove_offset(const QpFrontEnd *front, const float *points, size_t per_frame,
                          float *out)
{
    qp_kernels()->subtract(points, front->offsets, per_frame * QP_HOP_FRAMES,
                           front->n_whole / QP_HOP_FRAMES, out);
}

static const float *ac(QpFrontEnd *front)
{
    if (is_due(front, QP_FEED_AC))
        remove_offset(front, front->frames + CENTRE, 1, front->ac);
    return front->ac;
}

static const float *oversampled(QpFrontEnd *front)
{
    if (is_due(front, QP_FEED_OVERSAMPLED))
        qp_kernels()->interpolate(qp_oversampler_taps(), front->frames, front->n_whole,
                                  front->oversampled);
    return front->oversampled;
}

static const float *waveform(QpFrontEnd *front)
{
    size_t per_frame = qp_feed_points_per_frame(QP_FEED_WAVEFORM, front->rate_hz);
    if (per_frame == 1)
        return ac(front);
    if (is_due(front, QP_FEED_WAVEFORM)) {
        const float *points = oversampled(front);
        for (size_t i = 0; per_frame == 2 && i < 2 * front->n_whole; i++)
            front->waveform[i] = points[2 * i];
        remove_offset(front, per_frame == 2 ? front->waveform : points, per_frame, front->waveform);
    }
    return front->waveform;
}

const float *qp_front_end_feed(QpFrontEnd *front, QpFeed feed)
{
    return feed == QP_FEED_AC            ? ac(front)
           : feed == QP_FEED_OVERSAMPLED ? oversampled(front)
                                         : waveform(front);
}

gboolean qp_front_end_is_silent(const QpFrontEnd *front)
{
    return front->n_silent >= front->n_frames + QP_OVERSAMPLER_TAPS + QP_HOP_FRAMES;
}
