/* The averaging detectors: the VU and the r.m.s. meter. They are slow, and move once a hop. */
#include "dsp/decibels.h"
#include "meter/detector.h"

/* The movement that overshoots by 1.25 %, and first reaches 99 % after 300 ms. */
static const double vu_damping = 0.8127;
static const double vu_rad_per_s = 13.512;

typedef struct {
    size_t n_hop;
    double step; /* radians of the natural frequency in one hop */
    double position;
    double velocity; /* per radian */
} Vu;

static void tune_vu(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    Vu *vu = state;
    vu->n_hop = (size_t)round(QP_HOP_FRAMES * point_rate_hz / rate_hz);
    vu->step = vu_rad_per_s * QP_HOP_FRAMES / rate_hz;
}

/* Half a step, the whole push, and half a step: that is right to the second order. */
static QpIndication process_vu(void *state, const float *points, size_t n_points)
{
    Vu *vu = state;
    float sums[QP_CHUNK_POINTS / QP_HOP_FRAMES];
    qp_kernels()->sum(QP_SUM_SIZES, points, vu->n_hop, n_points / vu->n_hop, sums);
    double step = vu->step, position = vu->position, velocity = vu->velocity, highest = 0;
    double push = step / (1 + vu_damping * step), friction = 1 - 2 * vu_damping * push;
    for (size_t h = 0; h < n_points / vu->n_hop; h++) {
        double halfway = position + step / 2 * velocity;
        velocity = velocity * friction + push * (M_PI_2 / (double)vu->n_hop * sums[h] - halfway);
        position = halfway + step / 2 * velocity;
        highest = MAX(highest, position);
    }
    gboolean at_rest = qp_flush_denormal(position) == 0 && qp_flush_denormal(velocity) == 0;
    vu->position = at_rest ? 0 : position;
    vu->velocity = at_rest ? 0 : velocity;
    return (QpIndication){.last = MAX(vu->position, 0), .highest = highest};
}

const QpDetector qp_detector_vu = {QP_FEED_WAVEFORM, 0.3, sizeof(Vu), .tune = tune_vu,
                                   .process = process_vu};

/* Two equal poles on the square. Its root is at 99 % after 5.8398 time constants: 600 ms. */
static const double rms_time_constant_s = 0.6 / 5.8398;

typedef struct {
    double share;
    double mean_square[2];
} Rms;

static void tune_rms(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    ((Rms *)state)->share = -expm1(-QP_HOP_FRAMES / (rms_time_constant_s * rate_hz));
}

static QpIndication process_rms(void *state, const float *points, size_t n_points)
{
    Rms *rms = state;
    float sums[QP_CHUNK_POINTS / QP_HOP_FRAMES];
    qp_kernels()->sum(QP_SUM_SQUARES, points, QP_HOP_FRAMES, n_points / QP_HOP_FRAMES, sums);
    double share = rms->share, first = rms->mean_square[0], second = rms->mean_square[1];
    double highest = 0;
    for (size_t h = 0; h < n_points / QP_HOP_FRAMES; h++) {
        double before = first;
        first = first * (1 - share) + share / QP_HOP_FRAMES * sums[h];
        second = second * (1 - share) + share * (before + first) / 2;
        highest = MAX(highest, second);
    }
    rms->mean_square[0] = qp_flush_denormal(sqrt(first)) == 0 ? 0 : first;
    rms->mean_square[1] = qp_flush_denormal(sqrt(second)) == 0 ? 0 : second;
    return (QpIndication){.last = sqrt(2 * rms->mean_square[1]), .highest = sqrt(2 * highest)};
}

const QpDetector qp_detector_rms = {QP_FEED_AC, 0.11, sizeof(Rms), .tune = tune_rms,
                                    .process = process_rms};
