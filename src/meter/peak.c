/* The detectors with no attack time: sample peak and true peak. */
#include "dsp/decibels.h"
#include "meter/detector.h"

/* IEC 60268-18. */
static const double fall_db_per_s = 20 / 1.7;

typedef struct {
    double keep;
    double indication;
    QpOverFinder overs;
    double before[2]; /* the last two points, the newest second; NAN after a cut */
} Peak;

static void tune(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    Peak *peak = state;
    peak->keep = qp_gain(-fall_db_per_s / point_rate_hz);
    peak->overs = (QpOverFinder){0};
    peak->before[0] = peak->before[1] = NAN;
}

static QpIndication process_samples(void *state, const double *points, size_t n_points)
{
    Peak *peak = state;
    double indication = peak->indication, highest = 0;
    for (size_t i = 0; i < n_points; i++) {
        indication = MAX(indication * peak->keep, fabs(points[i]));
        highest = MAX(highest, indication);
    }
    peak->indication = qp_heal(indication);
    return (QpIndication){peak->indication, highest,
                          qp_overs_find(&peak->overs, points, n_points).n_overs};
}

/* The top of the parabola through three points, if the middle one is a crest; otherwise 0. */
static double crest(double before, double middle, double after)
{
    double rise = copysign(1, middle) * (middle - before);
    double fall = copysign(1, middle) * (middle - after);
    if (rise >= 0 && fall > 0)
        return fabs(middle) + (rise - fall) * (rise - fall) / (8 * (rise + fall));
    return 0;
}

static QpIndication process_waveform(void *state, const double *points, size_t n_points)
{
    Peak *peak = state;
    double indication = peak->indication, highest = 0;
    double before = peak->before[0], middle = peak->before[1];
    for (size_t i = 0; i < n_points; i++) {
        indication = MAX(indication * peak->keep, fabs(points[i]));
        /* Four points a frame miss no crest by as much as a tenth. */
        if (fabs(middle) > 0.9 * indication)
            indication = fmax(indication, crest(before, middle, points[i]));
        highest = MAX(highest, indication);
        before = middle;
        middle = points[i];
    }
    peak->indication = qp_heal(indication);
    peak->before[0] = before;
    peak->before[1] = middle;
    return (QpIndication){.last = peak->indication, .highest = highest};
}

const QpDetector qp_detector_peak = {
    .feed = QP_FEED_SAMPLES, .state_size = sizeof(Peak), .tune = tune, .process = process_samples};
const QpDetector qp_detector_true_peak = {.feed = QP_FEED_OVERSAMPLED,
                                          .state_size = sizeof(Peak),
                                          .tune = tune,
                                          .process = process_waveform};
