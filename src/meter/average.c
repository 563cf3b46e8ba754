/* The averaging detectors: the VU and the r.m.s. meter. */
#include "dsp/decibels.h"
#include "meter/detector.h"

/* The movement that overshoots by 1.25 %, and first reaches 99 % after 300 ms. */
static const double vu_damping = 0.8127;
static const double vu_rad_per_s = 13.512;

typedef struct {
    double step; /* radians of the natural frequency in one point */
    double position;
    double velocity; /* per radian */
} Vu;

static void tune_vu(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    ((Vu *)state)->step = vu_rad_per_s / point_rate_hz;
}

static QpIndication process_vu(void *state, const double *points, size_t n_points)
{
    Vu *vu = state;
    double step = vu->step, position = vu->position, velocity = vu->velocity;
    double friction = 1 - 2 * vu_damping * step;
    double highest = 0;
    for (size_t i = 0; i < n_points; i++) {
        double force = M_PI_2 * fabs(points[i]) - position;
        position += step * velocity;
        velocity = velocity * friction + step * force;
        highest = MAX(highest, position);
    }
    gboolean at_rest = qp_heal(position) == 0 && qp_heal(velocity) == 0;
    vu->position = at_rest ? 0 : position;
    vu->velocity = at_rest ? 0 : velocity;
    return (QpIndication){.last = MAX(vu->position, 0), .highest = highest};
}

const QpDetector qp_detector_vu = {QP_FEED_WAVEFORM, 0.3, sizeof(Vu), NULL, tune_vu, process_vu};

/* Two equal poles on the square. Its root is at 99 % after 5.8398 time constants: 600 ms. */
static const double rms_time_constant_s = 0.6 / 5.8398;

typedef struct {
    double share;
    double mean_square[2];
} Rms;

static void tune_rms(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    ((Rms *)state)->share = -expm1(-1 / (rms_time_constant_s * point_rate_hz));
}

static QpIndication process_rms(void *state, const double *points, size_t n_points)
{
    Rms *rms = state;
    double share = rms->share, first = rms->mean_square[0], second = rms->mean_square[1];
    double highest = 0;
    for (size_t i = 0; i < n_points; i++) {
        first = first * (1 - share) + share * points[i] * points[i];
        second = second * (1 - share) + share * first;
        highest = MAX(highest, second);
    }
    rms->mean_square[0] = qp_heal(sqrt(first)) == 0 ? 0 : first;
    rms->mean_square[1] = qp_heal(sqrt(second)) == 0 ? 0 : second;
    return (QpIndication){.last = sqrt(2 * rms->mean_square[1]), .highest = sqrt(2 * highest)};
}

const QpDetector qp_detector_rms = {QP_FEED_AC, 0.11, sizeof(Rms), NULL, tune_rms, process_rms};
