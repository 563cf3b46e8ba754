/*
 * The meters' inner loops, once in plain C and once for each kind of vector unit. The vector
 * forms work along time, a hop of 16 frames at once, and so are as quick for one channel as for 64.
 * Only the loudness filter, which cannot be taken in hops, works across channels.
 */
#pragma once

#include <stddef.h>

#include "dsp/biquad.h"

enum {
    QP_HOP_FRAMES =
        16, /* every count of frames or points below is a multiple of this, unless said */
    QP_OVERSAMPLING = 4,
    QP_OVERSAMPLER_TAPS = 32,
};

/** -300 dBFS. The square of anything smaller would be a denormal float. */
#define QP_LEAST_FLOAT 1e-15

/** The first half of the taps, for the points a quarter and a half of the way to the next frame. */
typedef struct {
    float
        even[QP_OVERSAMPLER_TAPS / 2];  /* of the quarter: the mean of a tap and its mirror image */
    float odd[QP_OVERSAMPLER_TAPS / 2]; /* half their difference */
    float half[QP_OVERSAMPLER_TAPS / 2];
} QpOversamplerTaps;

typedef enum {
    QP_SUM_PLAIN,
    QP_SUM_SIZES,
    QP_SUM_SQUARES
} QpSummand;

/** Two capacitors that charge from the same rectifier. */
typedef struct {
    float attack[2]; /* the share of the excess that each takes in at one point */
    float keep;      /* of their charge, over half a hop */
    float charge[2];
} QpCapacitors;

typedef struct {
    float keep; /* of the indication, over a hop */
    float indication;
    float before[2]; /* the last two points, the newest second; NAN after a discontinuity */
} QpCrests;

/** One channel's way through two sections, in the direct form: each pair has its newest first. */
typedef struct {
    double in[2], between[2], out[2];
    double energy;
} QpWeighing;

typedef struct {
    const char *name;

    /** Any number of samples as floats, with the very small as zeros. Returns the largest size. */
    double (*narrow)(const double *in, float *out, size_t n);

    /** Four points for each frame. The first is frames[15]; `frames` has 32 more than `n_frames`.
     */
    void (*interpolate)(const QpOversamplerTaps *taps, const float *frames, size_t n_frames,
                        float *points);

    /** A sum for each hop of `n_hop` points. */
    void (*sum)(QpSummand summand, const float *points, size_t n_hop, size_t n_hops, float *sums);

    /** Takes from each hop h a straight line from offsets[h] to offsets[h + 1]. */
    void (*subtract)(const float *points, const float *offsets, size_t n_hop, size_t n_hops,
                     float *out);

    /** Gives the two charges after each hop. */
    void (*charge)(QpCapacitors *capacitors, const float *points, size_t n_hop, size_t n_hops,
                   float (*charges)[2]);

    /** Follows the crests of a parabola through each three points. Returns the highest indication.
     */
    float (*crest)(QpCrests *crests, const float *points, size_t n_hops);

    /** Adds the energy of any number of frames, on any number of channels. */
    void (*weigh)(const QpBiquad sections[2], QpWeighing *const *states,
                  const double *const *samples, size_t n_channels, size_t n_frames);
} QpKernels;

extern const QpKernels qp_kernels_plain;

/** The quickest that this processor runs, or those that $QUASIPEAK_KERNELS names, such as "plain".
 */
const QpKernels *qp_kernels(void);

/** All that this processor runs, from the plain ones to the quickest, then NULL. */
const QpKernels *const *qp_kernels_available(void);

/** The oversampler's taps. It is flat within 0.01 dB up to 0.42 of the rate. */
const QpOversamplerTaps *qp_oversampler_taps(void);
