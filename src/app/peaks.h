/* Shares the engine's snapshots between the page and the silence detector: neither loses a peak. */
#pragma once

#include "engine/engine.h"

/** All zero is the state at the start. */
typedef struct {
    QpSnapshot for_page;
    QpSnapshot unseen; /* what was taken while the page did not look */
    QpSnapshot scratch;
    gboolean has_unseen;
    gboolean page_has_looked; /* in this interval */
    double running_peak[QP_MAX_CHANNELS];
    double interval_peak[QP_MAX_CHANNELS];
} QpPeaks;

/** A snapshot with the highest readings since the last call of this function. */
const QpSnapshot *qp_peaks_take_snapshot(QpPeaks *peaks, QpEngine *engine);

/** Returns the largest magnitude on any input since the last call of this function. */
double qp_peaks_end_interval(QpPeaks *peaks, QpEngine *engine);

/** One input's largest magnitude in the last whole interval; 0 for silence. */
double qp_peaks_input(const QpPeaks *peaks, unsigned channel);
