/* Each channel's gain and phase against one of them. */
#pragma once

#include "analysis/tone/reading.h"
#include "dsp/block.h"

/** A phase, and the two tones that it was measured between. All zeros is none yet. */
typedef struct {
    unsigned reference;
    double hz, level_dbfs, reference_dbfs;
    double degrees;
    size_t n_frames; /* over which it was measured */
} QpTonePhase;

/**
 * Keeps `phases` up with each channel's `best` reading so far. `latest` are the readings of `held`,
 * which gives a phase only where both channels carry their best tones at once.
 */
void qp_tone_phases_renew(QpTonePhase *phases, const QpToneReading *best,
                          const QpToneReading *latest, const QpBlock *held, double rate_hz);

/** Sets the gain and the phase of each reading that has the reference channel's tone. */
void qp_tone_compare(QpToneReading *readings, const QpTonePhase *phases, unsigned n_channels);
