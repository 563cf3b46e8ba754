/* Finds overs and flat tops in the samples of one channel. */
#pragma once

#include <glib.h>

/** The highest 16-bit code. A sample this large is at full scale, whatever its word length. */
#define QP_FULL_SCALE (32767.0 / 32768.0)

/** All zeros is a channel that is below full scale. */
typedef struct {
    double last_sample; /* 0 if it was below full scale */
    unsigned n_equal;   /* in a row; stops at the length of a flat top */
    gboolean counted;   /* this crest is an over already */
} QpOverFinder;

typedef struct {
    unsigned n_overs; /* crests that are flat at full scale, or that go beyond it */
    gboolean flat;    /* there were three equal samples in a row at full scale */
} QpOvers;

QpOvers qp_overs_find(QpOverFinder *finder, const double *samples, size_t n_frames);
