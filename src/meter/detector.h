/* Detectors: the rectifiers and ballistics that turn a signal into an indication. */
#pragma once

#include "meter/front_end.h"
#include "meter/types.h"

/** What one call made of its points. Amplitudes are those of the 1 kHz sine that reads alike. */
typedef struct {
    double last;
    double highest; /* of a peak meter, the highest crest, whatever it was still falling from */
    unsigned n_overs;
} QpIndication;

struct QpDetector {
    QpFeed feed;
    double swing_s;    /* how long the indication can go on rising after the signal has ended */
    size_t state_size; /* the state begins as zeros, which is rest */
    const void *constants;

    /** Called at the start and at each discontinuity. The indication stays where it is. */
    void (*tune)(void *state, const void *constants, double rate_hz, double point_rate_hz);

    /** Takes from one hop to QP_CHUNK_POINTS points, in whole hops. */
    QpIndication (*process)(void *state, const float *points, size_t n_points);

    /** The same for QP_FEED_SAMPLES, of which there may be any number. */
    QpIndication (*process_samples)(void *state, const double *samples, size_t n_frames);

    gboolean is_instant; /* it has no attack time, so its maximum is that of the signal itself */

    /** For such a one: from now on, `highest` owes nothing to earlier audio. NULL if it never does.
     */
    void (*begin_maximum)(void *state);
};

extern const QpDetector qp_detector_type1;
extern const QpDetector qp_detector_type2a, qp_detector_type2b, qp_detector_type2b_slow;
extern const QpDetector qp_detector_vu, qp_detector_rms;
extern const QpDetector qp_detector_peak, qp_detector_true_peak;
extern const QpDetector qp_detector_noise, qp_detector_noise_flat;
