/* One channel in the forms that detectors need. Each is computed once, and only if asked for. */
#pragma once

#include <glib.h>

#include "dsp/oversampler.h"
#include "meter/overs.h"

enum {
    QP_CHUNK_FRAMES = QP_OVERSAMPLER_FRAMES,
    QP_CHUNK_POINTS = QP_CHUNK_FRAMES * QP_OVERSAMPLING,
};

typedef enum {
    QP_FEED_SAMPLES,     /* as they came */
    QP_FEED_AC,          /* the samples without their DC */
    QP_FEED_OVERSAMPLED, /* four points a frame */
    QP_FEED_WAVEFORM,    /* without DC, at 176.4 kHz or more if four points a frame reach that */
} QpFeed;

/** All zeros is a channel that has been silent. */
typedef struct {
    QpOversampler oversampler;
    double offset;
    QpOverFinder overs;
    gboolean clipped; /* for the owner to clear */
    double peak;      /* likewise */
    guint64 n_silent; /* frames of zeros, with no offset left, in whole chunks up to now */

    double rate_hz;
    const double *samples;
    size_t n_frames;
    unsigned ready; /* a bit for each feed that has been computed for this chunk */
    double offsets[QP_CHUNK_FRAMES];
    double ac[QP_CHUNK_FRAMES];
    double oversampled[QP_CHUNK_POINTS];
    double waveform[QP_CHUNK_POINTS];
} QpFrontEnd;

unsigned qp_feed_points_per_frame(QpFeed feed, double rate_hz);

/** As if the channel had always carried this DC and nothing else. */
void qp_front_end_settle(QpFrontEnd *front, double offset);

/** Takes at most QP_CHUNK_FRAMES, which it borrows until the next call. */
void qp_front_end_push(QpFrontEnd *front, const double *samples, size_t n_frames, double rate_hz);

/** The last chunk in one form. */
const double *qp_front_end_feed(QpFrontEnd *front, QpFeed feed);

/** Whether the last chunk is known to be all zeros in every form. */
gboolean qp_front_end_is_silent(const QpFrontEnd *front);
