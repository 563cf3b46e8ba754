/* A reader that sums up an endless stream at intervals of audio. */
#include "monitor/intervals.h"

#include <math.h>

#include "base/warning.h"

struct QpIntervals {
    QpMeterRequest request;
    QpIntervalListener listener;
    void *data;
    QpSource source; /* what each interval is said to be of */
    QpReader *reader;
    guint64 n_frames; /* of this interval */
};

QpIntervals *qp_intervals_new(QpBank *bank, const QpMeterRequest *request, const QpSource *source,
                              QpIntervalListener listener, void *data)
{
    QpIntervals *intervals = g_new(QpIntervals, 1);
    *intervals = (QpIntervals){*request, listener, data, .source = *source};
    intervals->request.loudness = TRUE;
    intervals->reader = qp_meter_request_open(&intervals->request, &intervals->source, bank);
    return intervals;
}

void qp_intervals_free(QpIntervals *intervals)
{
    qp_intervals_flush(intervals);
    qp_reader_free(intervals->reader);
    g_free(intervals);
}

void qp_intervals_flush(QpIntervals *intervals)
{
    if (intervals->n_frames == 0)
        return;
    QpInterval *interval = g_new0(QpInterval, 1);
    QpMeterRun *result = &interval->meter_run;
    const QpSnapshot *snapshot = &result->snapshot;
    qp_reader_take_snapshot(intervals->reader, &result->snapshot);
    qp_reader_reset_holds(intervals->reader);
    interval->source = intervals->source;
    interval->source.n_invalid = snapshot->losses.n_invalid;
    result->source = &interval->source;
    result->request = intervals->request;
    result->rate_hz = intervals->source.rate_hz;
    result->n_frames = snapshot->n_frames;
    result->warnings = (snapshot->losses.n_dropouts ? QP_WARNING_DROPOUT : 0) |
                       (snapshot->losses.n_invalid ? QP_WARNING_INVALID_SAMPLES : 0) |
                       (snapshot->clipped ? QP_WARNING_CLIPPED : 0) |
                       (interval->source.is_layout_assumed ? QP_WARNING_LAYOUT_ASSUMED : 0);
    intervals->n_frames = 0;
    intervals->listener(intervals->data, interval);
}

size_t qp_intervals_observe(QpIntervals *intervals, unsigned rate_hz, size_t n_metered,
                            double interval_s)
{
    guint64 n_wanted = (guint64)fmax(1, round(interval_s * rate_hz));
    intervals->n_frames += n_metered;
    if (intervals->n_frames >= n_wanted || rate_hz != intervals->source.rate_hz)
        qp_intervals_flush(intervals);
    intervals->source.rate_hz = rate_hz;
    return (size_t)MIN(n_wanted - intervals->n_frames, G_MAXSIZE);
}
