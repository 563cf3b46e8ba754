/* Meters an endless stream, and sums it up at intervals of audio. One thread at a time. */
#pragma once

#include "engine/meter_run.h"

/**
 * A finished survey of one interval, with no bank. Only the integrated loudness and the range run
 * on from earlier intervals. Free it with g_free().
 */
typedef struct {
    QpMeterRun meter_run;
    QpSource source; /* what the survey points to */
} QpInterval;

/** It takes the interval over. */
typedef void (*QpIntervalListener)(void *data, QpInterval *interval);

typedef struct QpIntervals QpIntervals;

/** `roles` has one for each channel. Loudness is metered, whatever the request. */
QpIntervals *qp_intervals_new(const QpMeterRequest *request, const QpRole *roles,
                              unsigned n_channels, QpIntervalListener listener, void *data);

/** Sums up what is left, first. */
void qp_intervals_free(QpIntervals *intervals);

/** `from` gives the block's rate and cut, and running counts of dropouts and invalid samples. */
void qp_intervals_feed(QpIntervals *intervals, const QpBlock *block, const QpSource *from,
                       double interval_s);

/** Ends the interval early, if it holds any audio. */
void qp_intervals_flush(QpIntervals *intervals);
