/* The speed of a tone, about 2000 times a second. */
#pragma once

#include <glib.h>

#define QP_FLUTTER_LOWEST_HZ 900.0
#define QP_FLUTTER_HIGHEST_HZ 10500.0
/* The weighting filter and the needle take this long to forget how a run began. */
#define QP_FLUTTER_SETTLING_S 2.3

typedef enum {
    QP_POINT_FIRST = 1 << 0,    /* of a run: the carrier has just been found */
    QP_POINT_SETTLING = 1 << 1, /* early in a run */
    QP_POINT_REPAIRED = 1 << 2, /* made up, across a click or a dropout */
    QP_POINT_DROPOUT = 1 << 3,  /* the tone itself was gone */
    QP_POINT_RINGING = 1 << 4,  /* the weighting filter still rings from a dropout */
    QP_POINT_UNCOUNTED = QP_POINT_SETTLING | QP_POINT_REPAIRED | QP_POINT_RINGING,
} QpPointFlags;

/** Deviations are in per cent of `reference_hz`, which is fixed for a run. */
typedef struct {
    double time_s; /* from the start of the audio */
    double cycles; /* of the tone, from the start of the run */
    float reference_hz;
    float speed;      /* up to 200 Hz, with the mean error and the drift still in it */
    float wow;        /* the same, up to 6 Hz */
    float flutter;    /* from 6 to 200 Hz */
    float weighted;   /* IEC 386 Table I */
    float quasi_peak; /* the needle of Method 2, on the weighted deviation */
    float amplitude;  /* of the tone; full scale is 1 */
    unsigned flags;   /* QpPointFlags bits */
} QpFlutterPoint;

/** The frequency that a speed in per cent stands for, in a point's run. */
static inline double qp_flutter_hz(const QpFlutterPoint *point, double speed)
{
    return point->reference_hz * (1 + speed / 100);
}

/** A deviation in hertz. The reference may be some per cent from the mean, after a run-up. */
static inline double qp_flutter_deviation_hz(const QpFlutterPoint *point, double deviation)
{
    return point->reference_hz * deviation / 100;
}

/** The frames of audio for each point. */
static inline unsigned qp_flutter_step_frames(unsigned rate_hz)
{
    return (rate_hz + 1000) / 2000;
}

static inline double qp_flutter_point_rate_hz(unsigned rate_hz)
{
    return (double)rate_hz / qp_flutter_step_frames(rate_hz);
}
