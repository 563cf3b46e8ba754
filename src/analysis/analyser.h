/* The analyser's readings and traces together, as a stream goes by or at its end. */
#pragma once

#include "analysis/spectrum/traces.h"

typedef struct {
    QpToneSettings tone;
    QpTraceSettings traces;
} QpAnalyserSettings;

typedef struct {
    unsigned rate_hz, n_channels;
    QpTraces traces;
    gboolean has_readings; /* false for the first second */
    QpToneReading readings[];
} QpFindings;

void qp_findings_free(QpFindings *findings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFindings, qp_findings_free)

typedef struct QpAnalyser QpAnalyser;

QpAnalyser *qp_analyser_new(unsigned rate_hz, unsigned n_channels,
                            const QpAnalyserSettings *settings);
void qp_analyser_free(QpAnalyser *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpAnalyser, qp_analyser_free)

void qp_analyser_feed(QpAnalyser *self, const QpBlock *block);

/**
 * The readings are of the last 2 s, and are renewed twice a second. From the first call of either
 * of these the stream is taken to be live: its averaging applies, and it cannot be concluded.
 * The averaging begins afresh when a tone starts, stops, drops out or changes.
 */
QpFindings *qp_analyser_now(QpAnalyser *self);
void qp_analyser_adjust(QpAnalyser *self, const QpAnalyserSettings *settings);

/** The readings are those of qp_tone_analyser_finish(), and the spectra are plain means. */
QpFindings *qp_analyser_conclude(QpAnalyser *self);
