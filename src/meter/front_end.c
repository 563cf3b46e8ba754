/* One channel in the forms that detectors need. */
#include "meter/front_end.h"

#include "dsp/decibels.h"

/* Low enough that 31.5 Hz switched on at a zero crossing overshoots by only 0.14 dB. */
static const double dc_corner_hz = 0.5;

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

void qp_front_end_settle(QpFrontEnd *front, double offset)
{
    front->offset = offset;
    front->n_silent = 0;
    qp_oversampler_fill(&front->oversampler, offset);
}

void qp_front_end_push(QpFrontEnd *front, const double *samples, size_t n_frames, double rate_hz)
{
    front->rate_hz = rate_hz;
    front->samples = samples;
    front->n_frames = n_frames;
    front->ready = 0;
    qp_oversampler_push(&front->oversampler, samples, n_frames);

    double share = 2 * M_PI * dc_corner_hz / rate_hz;
    double offset = front->offset, peak = 0;
    for (size_t i = 0; i < n_frames; i++) {
        /* Halfway through the step, which makes the gain exactly 1 at high frequencies. */
        double next = offset * (1 - share) + share * samples[i];
        front->offsets[i] = 0.5 * (offset + next);
        offset = next;
        peak = MAX(peak, fabs(samples[i]));
    }
    front->n_silent = peak == 0 && front->offset == 0 ? front->n_silent + n_frames : 0;
    front->offset = qp_heal(offset);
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

static const double *samples(QpFrontEnd *front)
{
    return front->samples;
}

static const double *ac(QpFrontEnd *front)
{
    if (is_due(front, QP_FEED_AC))
        for (size_t i = 0; i < front->n_frames; i++)
            front->ac[i] = front->samples[i] - front->offsets[i];
    return front->ac;
}

static const double *oversampled(QpFrontEnd *front)
{
    if (is_due(front, QP_FEED_OVERSAMPLED))
        qp_oversampler_run(&front->oversampler, front->oversampled);
    return front->oversampled;
}

static const double *waveform(QpFrontEnd *front)
{
    if (is_due(front, QP_FEED_WAVEFORM)) {
        const double *points = oversampled(front);
        unsigned step =
            QP_OVERSAMPLING / qp_feed_points_per_frame(QP_FEED_WAVEFORM, front->rate_hz);
        double *out = front->waveform;
        for (size_t i = 0; i < front->n_frames * QP_OVERSAMPLING; i += step)
            *out++ = points[i] - front->offsets[i / QP_OVERSAMPLING];
    }
    return front->waveform;
}

const double *qp_front_end_feed(QpFrontEnd *front, QpFeed feed)
{
    static const double *(*const feeds[])(QpFrontEnd *) = {
        [QP_FEED_SAMPLES] = samples,
        [QP_FEED_AC] = ac,
        [QP_FEED_OVERSAMPLED] = oversampled,
        [QP_FEED_WAVEFORM] = waveform,
    };
    return feeds[feed](front);
}

gboolean qp_front_end_is_silent(const QpFrontEnd *front)
{
    return front->n_silent >= front->n_frames + QP_OVERSAMPLER_TAPS;
}
