/* Finds a take in what came back, by its marks. */
#pragma once

#include "testset/link.h"

/** Frame n of the take is at `offset + n * ratio` in the capture. */
typedef struct {
    double offset, ratio;
    double pair_ratios[2];      /* the same ratio, within the first and the last pair of marks */
    guint64 marked_channels;    /* a bit for each channel that has the marks */
    int skews[QP_MAX_CHANNELS]; /* the frames by which each of those has them later */
} QpSync;

typedef enum {
    QP_SYNC_FOUND,
    QP_SYNC_NOTHING,     /* silence, or faint noise */
    QP_SYNC_OTHER_SOUND, /* sound, but no mark */
    QP_SYNC_OTHER_TAKE,  /* marks, but of other takes */
    QP_SYNC_NO_END,      /* the take began, but its last mark is not in its place */
} QpSyncOutcome;

/** One offset serves all channels. It is good to a small part of a frame. */
QpSyncOutcome qp_sync_find(const QpTake *take, const QpReply *reply, QpSync *sync);

/** For a link's `conclude`: finds the take that ended at `end`, if it has marks. Never waits. */
gboolean qp_sync_find_again(const QpTake *take, const QpReply *reply, gint64 end, QpSync *sync);

/** The frame of the first pair of marks, of any take, that begins from `first` to `last`; or NAN.
 */
double qp_sync_find_any(QpCaptureBuffer *capture, unsigned n_channels, gint64 first, gint64 last);
