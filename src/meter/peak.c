/* The detectors with no attack time: sample peak with its overs, and true peak. */
#include "dsp/decibels.h"
#include "meter/detector.h"

/* IEC 60268-18. */
static const double fall_db_per_s = 20 / 1.7;

/* They must be equal: a clean low tone stays within one 16-bit step of its crest for longer. */
enum {
    FLAT_TOP_FRAMES = 3
};

static void take(QpOverFinder *finder, double sample, QpOvers *found)
{
    if (sample * finder->last_sample <= 0)
        finder->counted = FALSE;
    finder->n_equal = sample == finder->last_sample ? MIN(finder->n_equal + 1, FLAT_TOP_FRAMES) : 1;
    finder->last_sample = sample;

    gboolean beyond = fabs(sample) > 1;
    gboolean flat = !beyond && finder->n_equal == FLAT_TOP_FRAMES;
    found->flat |= flat;
    found->n_overs += (flat || beyond) && !finder->counted;
    finder->counted |= flat || beyond;
}

QpOvers qp_overs_find(QpOverFinder *finder, const double *samples, size_t n_frames)
{
    QpOvers found = {0};
    for (size_t i = 0; i < n_frames; i++) {
        if (fabs(samples[i]) < QP_FULL_SCALE)
            finder->last_sample = 0;
        else
            take(finder, samples[i], &found);
    }
    return found;
}

typedef struct {
    double keep;
    double indication;
    QpOverFinder overs;
} Peak;

static void tune(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    Peak *peak = state;
    peak->keep = qp_gain(-fall_db_per_s / point_rate_hz);
    peak->overs = (QpOverFinder){0};
}

static QpIndication process_samples(void *state, const double *points, size_t n_points)
{
    Peak *peak = state;
    double indication = peak->indication, highest = 0;
    for (size_t i = 0; i < n_points; i++) {
        indication = MAX(indication * peak->keep, fabs(points[i]));
        highest = MAX(highest, fabs(points[i]));
    }
    peak->indication = qp_flush_denormal(indication);
    return (QpIndication){peak->indication, highest,
                          qp_overs_find(&peak->overs, points, n_points).n_overs};
}

typedef struct {
    QpCrests crests;
    gboolean is_old; /* the indication is falling from before a maximum was begun */
} TruePeak;

static void tune_crests(void *state, const void *constants, double rate_hz, double point_rate_hz)
{
    QpCrests *crests = &((TruePeak *)state)->crests;
    crests->keep = (float)qp_gain(-fall_db_per_s * QP_HOP_FRAMES / rate_hz);
    crests->before[0] = crests->before[1] = NAN;
}

static void begin_maximum(void *state)
{
    ((TruePeak *)state)->is_old = TRUE;
}

/* The kernel saves time by passing over crests below the indication, so an old one is set aside. */
static QpIndication process_crests(void *state, const float *points, size_t n_points)
{
    TruePeak *peak = state;
    QpCrests *crests = &peak->crests;
    size_t n_hops = n_points / QP_OVERSAMPLING / QP_HOP_FRAMES;
    float old = 0;
    if (peak->is_old) {
        old = crests->indication * powf(crests->keep, (float)n_hops);
        crests->indication = 0;
    }
    double highest = qp_kernels()->crest(crests, points, n_hops);
    peak->is_old = old > crests->indication;
    crests->indication = (float)qp_flush_denormal(MAX(crests->indication, old));
    return (QpIndication){.last = crests->indication, .highest = highest};
}

const QpDetector qp_detector_peak = {QP_FEED_SAMPLES, .state_size = sizeof(Peak),
                                     .is_instant = TRUE, .tune = tune,
                                     .process_samples = process_samples};
const QpDetector qp_detector_true_peak = {QP_FEED_OVERSAMPLED,
                                          .state_size = sizeof(TruePeak),
                                          .begin_maximum = begin_maximum,
                                          .is_instant = TRUE,
                                          .tune = tune_crests,
                                          .process = process_crests};
