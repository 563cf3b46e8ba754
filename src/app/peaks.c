/* Shares the engine's snapshots between the page and the silence detector: neither loses a peak. */
#include "app/peaks.h"

#include <math.h>

static void carry_over(QpSnapshot *snapshot, const QpSnapshot *older)
{
    for (unsigned i = 0; i < QP_MAX_PROBES; i++) {
        QpReading *reading = &snapshot->readings[i];
        /* A peak above the hold is from before a reset, or from a meter that has been replaced. */
        if (older->readings[i].recent_dbfs <= reading->max_dbfs)
            reading->recent_dbfs = fmax(reading->recent_dbfs, older->readings[i].recent_dbfs);
    }
    for (unsigned i = 0; i < QP_MAX_CHANNELS; i++)
        snapshot->input_peak[i] = fmax(snapshot->input_peak[i], older->input_peak[i]);
}

static void take(QpPeaks *peaks, QpEngine *engine, QpSnapshot *snapshot)
{
    qp_engine_take_snapshot(engine, snapshot);
    for (unsigned i = 0; i < QP_MAX_CHANNELS; i++)
        peaks->running_peak[i] = fmax(peaks->running_peak[i], snapshot->input_peak[i]);
    if (peaks->has_unseen)
        carry_over(snapshot, &peaks->unseen);
}

const QpSnapshot *qp_peaks_take_snapshot(QpPeaks *peaks, QpEngine *engine)
{
    take(peaks, engine, &peaks->for_page);
    peaks->has_unseen = FALSE;
    peaks->page_has_looked = TRUE;
    return &peaks->for_page;
}

double qp_peaks_end_interval(QpPeaks *peaks, QpEngine *engine)
{
    if (!peaks->page_has_looked) {
        take(peaks, engine, &peaks->scratch);
        peaks->unseen = peaks->scratch;
        peaks->has_unseen = TRUE;
    }
    peaks->page_has_looked = FALSE;
    double highest = 0.0;
    for (unsigned i = 0; i < QP_MAX_CHANNELS; i++) {
        highest = fmax(highest, peaks->running_peak[i]);
        peaks->interval_peak[i] = peaks->running_peak[i];
        peaks->running_peak[i] = 0.0;
    }
    return highest;
}

double qp_peaks_input(const QpPeaks *peaks, unsigned channel)
{
    return channel < QP_MAX_CHANNELS ? peaks->interval_peak[channel] : 0.0;
}
