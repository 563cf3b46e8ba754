/* The analyser's traces, and the recent audio from which they are made. */
#include "analysis/spectrum/traces.h"

#include <math.h>
#include <string.h>

#include "analysis/spectrum/averager.h"
#include "analysis/tone/steady_part.h"

static const double least_kept_s = 4;
/* The band at 20 Hz is then wider than the window's lobe. */
static const double thirds_record_s = 2.5;

struct QpTraceBuilder {
    unsigned rate_hz;
    QpTraceSettings settings;
    size_t n_kept; /* there is room for twice this */
    QpBlock held;
    guint64 first; /* the place of `held` in the stream */
    QpAverager *spectrum, *thirds;
};

void qp_traces_clear(QpTraces *traces)
{
    g_clear_pointer(&traces->spectrum, qp_spectrum_unref);
    g_clear_pointer(&traces->thirds, qp_spectrum_unref);
    g_clear_pointer(&traces->waveform, g_free);
}

static void begin_spectrum(QpTraceBuilder *self, guint64 origin)
{
    QpSpectrumShape shape = {self->settings.n_record, self->settings.window, FALSE};
    qp_averager_free(self->spectrum);
    self->spectrum = qp_averager_new(shape, self->rate_hz, self->held.n_channels, origin);
}

static void begin_both(QpTraceBuilder *self, guint64 origin)
{
    unsigned n_record = 1U << g_bit_storage((gulong)(thirds_record_s * self->rate_hz));
    QpSpectrumShape shape = {MIN(n_record, QP_MOST_RECORD), QP_WINDOW_KAISER, TRUE};
    qp_averager_free(self->thirds);
    self->thirds = qp_averager_new(shape, self->rate_hz, self->held.n_channels, origin);
    begin_spectrum(self, origin);
}

QpTraceBuilder *qp_trace_builder_new(unsigned rate_hz, unsigned n_channels,
                                     const QpTraceSettings *settings)
{
    QpTraceBuilder *self = g_new(QpTraceBuilder, 1);
    *self =
        (QpTraceBuilder){rate_hz, *settings, MAX(QP_MOST_RECORD, (size_t)(least_kept_s * rate_hz)),
                         .held.n_channels = n_channels};
    for (unsigned c = 0; c < n_channels; c++)
        self->held.channel[c] = g_new(double, 2 * self->n_kept);
    begin_both(self, 0);
    return self;
}

void qp_trace_builder_free(QpTraceBuilder *self)
{
    for (unsigned c = 0; c < self->held.n_channels; c++)
        g_free(self->held.channel[c]);
    qp_averager_free(self->spectrum);
    qp_averager_free(self->thirds);
    g_free(self);
}

static void catch_up(QpTraceBuilder *self, size_t n_frames)
{
    QpBlock view = qp_block_slice(&self->held, 0, n_frames);
    qp_averager_catch_up(self->spectrum, &view, self->first, self->settings.n_averages);
    qp_averager_catch_up(self->thirds, &view, self->first, self->settings.n_averages);
}

static void make_room(QpTraceBuilder *self)
{
    size_t n_old = self->held.n_frames - self->n_kept;
    for (unsigned c = 0; c < self->held.n_channels; c++)
        memmove(self->held.channel[c], self->held.channel[c] + n_old,
                self->n_kept * sizeof(double));
    self->held.n_frames = self->n_kept;
    self->first += n_old;
}

void qp_trace_builder_feed(QpTraceBuilder *self, const QpBlock *block)
{
    QpBlock *held = &self->held;
    if (held->n_frames + block->n_frames > 2 * self->n_kept)
        make_room(self);
    for (unsigned c = 0; c < held->n_channels; c++)
        memcpy(held->channel[c] + held->n_frames, block->channel[c],
               block->n_frames * sizeof(double));
    held->n_frames += block->n_frames;
    catch_up(self, held->n_frames);
}

void qp_trace_builder_mark_discontinuity(QpTraceBuilder *self)
{
    self->first += self->held.n_frames;
    self->held.n_frames = 0;
    begin_both(self, self->first);
}

void qp_trace_builder_mark_change(QpTraceBuilder *self)
{
    qp_averager_mark_change(self->spectrum, self->first + self->held.n_frames);
    qp_averager_mark_change(self->thirds, self->first + self->held.n_frames);
}

void qp_trace_builder_adjust(QpTraceBuilder *self, const QpTraceSettings *settings)
{
    QpTraceSettings old = self->settings;
    size_t n_held = self->held.n_frames;
    self->settings = *settings;
    if (settings->n_record != old.n_record || settings->window != old.window)
        begin_spectrum(self, self->first + n_held - MIN(n_held, settings->n_record));
    if (settings->n_resets != old.n_resets) {
        qp_averager_forget_peaks(self->spectrum);
        qp_averager_forget_peaks(self->thirds);
    }
    catch_up(self, n_held);
}

QpBlock qp_trace_builder_recent(const QpTraceBuilder *self, double seconds)
{
    size_t n_frames = MIN(self->held.n_frames, (size_t)(seconds * self->rate_hz));
    return qp_block_slice(&self->held, self->held.n_frames - n_frames, n_frames);
}

static QpTraces traces_of(QpTraceBuilder *self, const QpBlock *part, const QpToneReading *readings)
{
    return (QpTraces){qp_averager_spectrum(self->spectrum), qp_averager_spectrum(self->thirds),
                      qp_waveform_new(part, self->rate_hz, readings), NAN, NAN};
}

QpTraces qp_trace_builder_now(QpTraceBuilder *self, const QpToneReading *readings)
{
    return traces_of(self, &self->held, readings);
}

static QpPart find_tone(const QpTraceBuilder *self, const QpToneReading *readings)
{
    for (unsigned c = 0; c < self->held.n_channels; c++)
        if (readings[c].kind != QP_TONE_NONE)
            return qp_steady_find(self->held.channel[c], self->held.n_frames, self->rate_hz);
    return (QpPart){0};
}

QpTraces qp_trace_builder_conclude(QpTraceBuilder *self, const QpToneReading *readings)
{
    QpPart tone = find_tone(self, readings);
    if (tone.n_frames < QP_LEAST_RECORD)
        return qp_trace_builder_now(self, readings);
    QpBlock part = qp_block_slice(&self->held, tone.first, tone.n_frames);
    if (self->first > 0)
        return traces_of(self, &part, readings);
    begin_both(self, tone.first);
    catch_up(self, tone.first + tone.n_frames);
    QpTraces traces = traces_of(self, &part, readings);
    traces.from_s = (double)tone.first / self->rate_hz;
    traces.to_s = (double)(tone.first + tone.n_frames) / self->rate_hz;
    return traces;
}
