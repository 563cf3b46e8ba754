/*
 * One channel in the forms that detectors need. Each is computed once, and only if asked for. All
 * but the samples themselves come in whole hops, and lag by one; the frames of a hop that is not
 * yet whole wait for the next chunk. So no reading depends on the size of the blocks.
 */
#pragma once

#include <glib.h>

#include "dsp/kernels/kernels.h"
#include "meter/overs.h"

enum {
    QP_CHUNK_FRAMES = 256,
    QP_CHUNK_HOPS = QP_CHUNK_FRAMES / QP_HOP_FRAMES,
    QP_CHUNK_POINTS = QP_CHUNK_FRAMES * QP_OVERSAMPLING,
};

/** Low enough that 31.5 Hz switched on at a zero crossing overshoots by only 0.14 dB. */
#define QP_DC_CORNER_HZ 0.5

typedef enum {
    QP_FEED_SAMPLES,     /* as they came: see `samples` */
    QP_FEED_AC,          /* the samples without their DC */
    QP_FEED_OVERSAMPLED, /* four points a frame */
    QP_FEED_WAVEFORM,    /* without DC, at 176.4 kHz or more if four points a frame reach that */
} QpFeed;

/** All zeros is a channel that has been silent. */
typedef struct {
    _Alignas(64) float oversampled[QP_CHUNK_POINTS];
    float waveform[QP_CHUNK_POINTS];
    float ac[QP_CHUNK_FRAMES];
    float frames[QP_OVERSAMPLER_TAPS + QP_HOP_FRAMES + QP_CHUNK_FRAMES]; /* old, whole, waiting */
    float offsets[QP_CHUNK_HOPS + 1];                                    /* between the hops */
    size_t n_whole, n_waiting;
    double offset;

    QpOverFinder overs;
    gboolean clipped; /* for the owner to clear */
    double peak;      /* likewise */
    guint64 n_silent; /* frames of zeros, with no offset left, in whole chunks up to now */

    double rate_hz;
    const double *samples; /* of the last chunk */
    size_t n_frames;
    unsigned ready; /* a bit for each feed that has been computed for this chunk */
} QpFrontEnd;

/** What one hop adds to a low-pass of one pole, stepped by the trapezium rule for a gain of 1. */
double qp_offset_share(double corner_hz, double hop_s);

/** Runs that low-pass, and gives its output before each hop and after the last. */
void qp_follow_offset(double *offset, double share, const float *points, size_t n_hop,
                      size_t n_hops, float *offsets);

unsigned qp_feed_points_per_frame(QpFeed feed, double rate_hz);

/** As if the channel had always carried this DC and nothing else. */
void qp_front_end_settle(QpFrontEnd *front, double offset);

/** Makes the next frame the first of a hop. */
void qp_front_end_mark_discontinuity(QpFrontEnd *front);

/** Takes at most QP_CHUNK_FRAMES, which it borrows until the next call. */
void qp_front_end_push(QpFrontEnd *front, const double *samples, size_t n_frames, double rate_hz);

/** The `n_whole` frames that the last chunk completed, in any form but QP_FEED_SAMPLES. */
const float *qp_front_end_feed(QpFrontEnd *front, QpFeed feed);

/** Whether the last chunk is known to be all zeros in every form. */
gboolean qp_front_end_is_silent(const QpFrontEnd *front);
