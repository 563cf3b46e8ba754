/* The analyser's traces of a stream of any length: spectrum, third octaves and waveform. */
#pragma once

#include "analysis/spectrum/spectrum.h"
#include "analysis/spectrum/waveform.h"

typedef struct {
    unsigned n_record; /* a power of two, from QP_LEAST_RECORD to QP_MOST_RECORD */
    QpWindowKind window;
    unsigned n_averages; /* 0 for all */
    unsigned n_resets;   /* the peaks are forgotten whenever this changes */
} QpTraceSettings;

#define QP_DEFAULT_TRACE_SETTINGS ((QpTraceSettings){1 << 15, QP_WINDOW_KAISER, 0, 0})

/** Each is NULL if there is too little audio. */
typedef struct {
    QpSpectrum *spectrum;
    QpSpectrum *thirds; /* under the Kaiser window, from records of 2.5 s or more */
    QpWaveform *waveform;
    double from_s, to_s; /* the steady tone to which the spectra are confined, or NAN */
} QpTraces;

void qp_traces_clear(QpTraces *traces);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpTraces, qp_traces_clear)

typedef struct QpTraceBuilder QpTraceBuilder;

QpTraceBuilder *qp_trace_builder_new(unsigned rate_hz, unsigned n_channels,
                                     const QpTraceSettings *settings);
void qp_trace_builder_free(QpTraceBuilder *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpTraceBuilder, qp_trace_builder_free)

void qp_trace_builder_feed(QpTraceBuilder *self, const QpBlock *block);

/** Audio was lost before the next block, so everything begins again. */
void qp_trace_builder_mark_discontinuity(QpTraceBuilder *self);

/** The signal has changed: means with a limit will keep nothing of the audio so far. Peaks stay. */
void qp_trace_builder_mark_change(QpTraceBuilder *self);

/** A new record or window begins at once, with the audio that has just passed. */
void qp_trace_builder_adjust(QpTraceBuilder *self, const QpTraceSettings *settings);

/** A view of the last `seconds`, up to 4, or of all that there is. Valid until the next feed. */
QpBlock qp_trace_builder_recent(const QpTraceBuilder *self, double seconds);

/** `readings`, one to a channel, say which tones the waveform has. */
QpTraces qp_trace_builder_now(QpTraceBuilder *self, const QpToneReading *readings);

/**
 * The traces of a whole stream. If it has a tone and no more than two million frames, they are of
 * the steady part of the first tone, so that silence around that changes nothing.
 */
QpTraces qp_trace_builder_conclude(QpTraceBuilder *self, const QpToneReading *readings);
