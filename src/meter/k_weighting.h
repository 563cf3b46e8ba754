/* The K-weighting of ITU-R BS.1770: each channel's weighted energy, in hops of 10 ms. */
#pragma once

#include "dsp/block.h"
#include "dsp/kernels/kernels.h"

/* Windows move in such short hops that their maxima do not depend on where a sound falls. */
enum {
    QP_HOPS_PER_S = 100
};

typedef struct {
    double energy[QP_MAX_CHANNELS];
    size_t n_frames;
} QpHop;

/** All zeros, and then given a rate. */
typedef struct {
    double rate_hz;
    QpBiquad filter[2];
    guint64 channels; /* a bit for each that is weighted */
    QpWeighing states[QP_MAX_CHANNELS];
    guint64 n_hops;
    size_t n_frames; /* of this hop so far */
} QpKWeighting;

/** A new rate begins a new hop. */
void qp_k_weighting_set_rate(QpKWeighting *self, double rate_hz);

/** A channel that was weighted already carries on. */
void qp_k_weighting_set_channels(QpKWeighting *self, guint64 channels);

/** Takes frames from `*first` on, and moves that past them. False if the block ends in mid-hop. */
gboolean qp_k_weighting_next_hop(QpKWeighting *self, const QpBlock *block, size_t *first,
                                 QpHop *hop);
