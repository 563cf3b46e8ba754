/* Keeps up with a line-up signal while someone trims it. One thread at a time. */
#pragma once

#include "analysis/lineup/lineup.h"

/** Plain data. */
typedef struct {
    /* Its levels are those of the last fifth of a second, held through the signal's gaps. A steady
     * tone has a level even before the signal is recognised. */
    QpLineup lineup;
    guint64 held;                          /* a bit for each channel whose level is being held */
    double sounding_dbfs[QP_MAX_CHANNELS]; /* the tone at present, at whichever step; or NAN */
    gboolean is_changing; /* a signal was recognised, and its tone goes on but no longer fits */
} QpReception;

/** Nothing heard. */
void qp_reception_init(QpReception *reception, unsigned n_channels);

typedef struct QpFollower QpFollower;

QpFollower *qp_follower_new(unsigned rate_hz, unsigned n_channels);
void qp_follower_free(QpFollower *follower);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFollower, qp_follower_free)

void qp_follower_feed(QpFollower *follower, const QpBlock *block);

/** Audio was lost before the next block, so nothing is held over. */
void qp_follower_cut(QpFollower *follower);

const QpReception *qp_follower_now(const QpFollower *follower);

/** As qp_receiver_conclude(), with each channel sounding at its level. */
void qp_follower_conclude(QpFollower *follower, QpReception *reception);
