/* Meters an endless stream, and sums it up at intervals of audio. */
#include "monitor/intervals.h"

#include <math.h>
#include <string.h>

#include "base/warning.h"

struct QpIntervals {
    QpMeterRequest request;
    QpIntervalListener listener;
    void *data;
    QpMeterRun *meter_run; /* NULL before the first block; its frames are those of this interval */
    QpSource source;       /* its warnings and invalid samples are those of this interval */
    guint64 n_dropouts_seen, n_invalid_seen;
};

QpIntervals *qp_intervals_new(const QpMeterRequest *request, const QpRole *roles,
                              unsigned n_channels, QpIntervalListener listener, void *data)
{
    QpIntervals *intervals = g_new(QpIntervals, 1);
    *intervals = (QpIntervals){*request, listener, data,
                               .source = {.n_channels = n_channels, .is_live = TRUE}};
    intervals->request.loudness = TRUE;
    memcpy(intervals->source.roles, roles, n_channels * sizeof *roles);
    return intervals;
}

void qp_intervals_free(QpIntervals *intervals)
{
    qp_intervals_flush(intervals);
    g_clear_pointer(&intervals->meter_run, qp_meter_run_free);
    g_free(intervals);
}

void qp_intervals_flush(QpIntervals *intervals)
{
    QpMeterRun *running = intervals->meter_run;
    if (!running || running->n_frames == 0)
        return;
    QpInterval *interval = g_new0(QpInterval, 1);
    QpMeterRun *result = &interval->meter_run;
    interval->source = intervals->source;
    result->source = &interval->source;
    result->request = intervals->request;
    result->rate_hz = intervals->source.rate_hz;
    result->n_frames = running->n_frames;
    qp_bank_take_snapshot(running->bank, &result->snapshot);
    result->warnings =
        interval->source.warnings | (result->snapshot.clipped ? QP_WARNING_CLIPPED : 0);
    qp_bank_reset_holds(running->bank);
    running->n_frames = intervals->source.n_invalid = intervals->source.warnings = 0;
    intervals->listener(intervals->data, interval);
}

static void start(QpIntervals *intervals, const QpSource *from)
{
    intervals->source.rate_hz = from->rate_hz;
    intervals->meter_run = qp_meter_run_new(&intervals->source, &intervals->request);
    intervals->n_dropouts_seen = from->n_dropouts;
    intervals->n_invalid_seen = from->n_invalid;
}

static void follow(QpIntervals *intervals, const QpSource *from)
{
    QpSource *source = &intervals->source;
    if (from->rate_hz != source->rate_hz)
        qp_intervals_flush(intervals);
    if (from->rate_hz != source->rate_hz || from->after_discontinuity)
        qp_bank_join(intervals->meter_run->bank, from->rate_hz);
    unsigned doubts =
        (from->n_dropouts != intervals->n_dropouts_seen ? QP_WARNING_DROPOUT : 0) |
        (from->n_invalid != intervals->n_invalid_seen ? QP_WARNING_INVALID_SAMPLES : 0);
    if (doubts)
        qp_loudness_cast_doubt(qp_bank_loudness(intervals->meter_run->bank));
    source->rate_hz = from->rate_hz;
    source->warnings |= doubts;
    source->n_invalid += from->n_invalid - intervals->n_invalid_seen;
    intervals->n_dropouts_seen = from->n_dropouts;
    intervals->n_invalid_seen = from->n_invalid;
}

void qp_intervals_feed(QpIntervals *intervals, const QpBlock *block, const QpSource *from,
                       double interval_s)
{
    if (!intervals->meter_run)
        start(intervals, from);
    QpMeterRun *running = intervals->meter_run;
    guint64 n_wanted = (guint64)fmax(1, round(interval_s * from->rate_hz));
    if (running->n_frames >= n_wanted) /* the interval has been shortened */
        qp_intervals_flush(intervals);
    follow(intervals, from);
    for (size_t first = 0; first < block->n_frames;) {
        QpBlock part = qp_block_slice(block, first,
                                      MIN(n_wanted - running->n_frames, block->n_frames - first));
        qp_bank_process(running->bank, &part);
        first += part.n_frames;
        running->n_frames += part.n_frames;
        if (running->n_frames == n_wanted)
            qp_intervals_flush(intervals);
    }
}
