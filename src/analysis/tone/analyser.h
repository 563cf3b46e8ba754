/* Reads the longest steady tone on each channel of a stream of any length, in constant memory. */
#pragma once

#include "analysis/tone/reading.h"
#include "dsp/block.h"

typedef struct QpToneAnalyser QpToneAnalyser;

QpToneAnalyser *qp_tone_analyser_new(unsigned rate_hz, unsigned n_channels,
                                     const QpToneSettings *settings);
void qp_tone_analyser_free(QpToneAnalyser *analyser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpToneAnalyser, qp_tone_analyser_free)

void qp_tone_analyser_feed(QpToneAnalyser *analyser, const QpBlock *block);

/** Audio was lost before the next block. No reading will span the discontinuity. */
void qp_tone_analyser_mark_discontinuity(QpToneAnalyser *analyser);

/**
 * A reading for each channel, of at most 10 s, with gain and phase against the first channel that
 * has a tone. Each has the source's warnings too. They belong to the analyser.
 */
QpToneReading *qp_tone_analyser_finish(QpToneAnalyser *analyser, unsigned source_warnings);
