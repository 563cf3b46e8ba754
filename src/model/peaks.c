/* Shares the engine's snapshots between the page and the silence detector: neither loses a peak. */
#include "model/peaks.h"

#include <math.h>

#include "dsp/decibels.h"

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

gboolean qp_peaks_is_silent(const QpPeaks *peaks, unsigned channel, QpSilence kind)
{
    return peaks->n_silent_intervals[kind][channel] >= QP_SILENCE_S * QP_INTERVALS_PER_S;
}

void qp_peaks_forget_silence(QpPeaks *peaks, unsigned channel)
{
    for (QpSilence kind = 0; kind < QP_N_SILENCES; kind++)
        peaks->n_silent_intervals[kind][channel] = 0;
}

static gboolean count_silence(QpPeaks *peaks, unsigned channel, QpSilence kind)
{
    double peak = peaks->interval_peak[channel];
    gboolean was_silent = qp_peaks_is_silent(peaks, channel, kind);
    if (kind == QP_NO_NOISE ? peak > 0 : peak >= qp_gain(QP_SILENCE_DBFS))
        peaks->n_silent_intervals[kind][channel] = 0;
    else if (!was_silent)
        peaks->n_silent_intervals[kind][channel]++;
    return qp_peaks_is_silent(peaks, channel, kind) != was_silent;
}

gboolean qp_peaks_end_interval(QpPeaks *peaks, QpEngine *engine, unsigned n_inputs)
{
    if (!peaks->page_has_looked) {
        take(peaks, engine, &peaks->scratch);
        peaks->unseen = peaks->scratch;
        peaks->has_unseen = TRUE;
    }
    peaks->page_has_looked = FALSE;
    gboolean has_news = FALSE;
    for (unsigned i = 0; i < QP_MAX_CHANNELS; i++) {
        peaks->interval_peak[i] = peaks->running_peak[i];
        peaks->running_peak[i] = 0.0;
        for (QpSilence kind = 0; kind < QP_N_SILENCES; kind++)
            has_news |= count_silence(peaks, i, kind) && i < n_inputs;
    }
    return has_news;
}

double qp_peaks_input(const QpPeaks *peaks, unsigned channel)
{
    return channel < QP_MAX_CHANNELS ? peaks->interval_peak[channel] : 0.0;
}
