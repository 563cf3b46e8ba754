/* Finds overs and flat tops in the samples of one channel. */
#include "meter/overs.h"

#include <math.h>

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
