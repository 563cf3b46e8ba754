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
} QpLineupState;

/** No signal. */
void qp_lineup_state_init(QpLineupState *state, unsigned n_channels);

typedef struct QpLiveLineup QpLiveLineup;

/** `roles` are as for qp_lineup_detector_set_layout(), or NULL. */
QpLiveLineup *qp_live_lineup_new(unsigned rate_hz, unsigned n_channels, const QpRole *roles);
void qp_live_lineup_free(QpLiveLineup *live);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpLiveLineup, qp_live_lineup_free)

void qp_live_lineup_feed(QpLiveLineup *live, const QpBlock *block);

/** Audio was lost before the next block, so nothing is held over. */
void qp_live_lineup_mark_discontinuity(QpLiveLineup *live);

const QpLineupState *qp_live_lineup_now(const QpLiveLineup *live);

/** As qp_lineup_detector_conclude(), with each channel sounding at its level. */
void qp_live_lineup_conclude(QpLiveLineup *live, QpLineupState *state);
