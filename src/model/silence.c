/* Which inputs have fallen silent. */
#include "model/silence.h"

#include "dsp/decibels.h"

gboolean qp_silence_holds(const QpSilenceDetector *self, unsigned channel, QpSilence kind)
{
    return self->n_silent_intervals[kind][channel] >= QP_SILENCE_S * QP_INTERVALS_PER_S;
}

void qp_silence_forget(QpSilenceDetector *self, unsigned channel)
{
    for (QpSilence kind = 0; kind < QP_N_SILENCES; kind++)
        self->n_silent_intervals[kind][channel] = 0;
}

static gboolean count(QpSilenceDetector *self, unsigned channel, QpSilence kind)
{
    double peak = self->snapshot.input_peak[channel];
    gboolean was_silent = qp_silence_holds(self, channel, kind);
    if (kind == QP_NO_NOISE ? peak > 0 : peak >= qp_gain(QP_SILENCE_DBFS))
        self->n_silent_intervals[kind][channel] = 0;
    else if (!was_silent)
        self->n_silent_intervals[kind][channel]++;
    return qp_silence_holds(self, channel, kind) != was_silent;
}

gboolean qp_silence_end_interval(QpSilenceDetector *self, unsigned n_inputs)
{
    qp_reader_take_snapshot(self->reader, &self->snapshot);
    gboolean has_news = FALSE;
    for (unsigned c = 0; c < QP_MAX_CHANNELS; c++)
        for (QpSilence kind = 0; kind < QP_N_SILENCES; kind++)
            has_news |= count(self, c, kind) && c < n_inputs;
    return has_news;
}
