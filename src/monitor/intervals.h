/* A reader that sums up an endless stream at intervals of audio. One thread at a time. */
#pragma once

#include "engine/meter_run.h"

/**
 * A finished meter run of one interval, with no bank. Only the integrated loudness and the range
 * run on from earlier intervals. Free it with g_free().
 */
typedef struct {
    QpMeterRun meter_run;
    QpSource source; /* what the run points to */
} QpInterval;

/** It takes the interval over. */
typedef void (*QpIntervalListener)(void *data, QpInterval *interval);

typedef struct QpIntervals QpIntervals;

/** Each interval is said to be of a copy of `source`. Loudness is metered, whatever the request. */
QpIntervals *qp_intervals_new(QpBank *bank, const QpMeterRequest *request, const QpSource *source,
                              QpIntervalListener listener, void *data);

/** Sums up what is left, first. */
void qp_intervals_free(QpIntervals *intervals);

/** As a QpEngineObserver: returns the frames until the interval ends. A new rate ends it too. */
size_t qp_intervals_observe(QpIntervals *intervals, unsigned rate_hz, size_t n_metered,
                            double interval_s);

/** Ends the interval early, if it holds any audio. */
void qp_intervals_flush(QpIntervals *intervals);
