/* The times of a stereo ident, found from its breaks. */
#pragma once

#include "analysis/lineup/stft.h"
#include "signal/pattern.h"

typedef struct {
    QpLineupSignal signal;
    QpPattern pattern;
    QpSpan span; /* the frames that the pattern should explain */
} QpRhythm;

/**
 * Whether the first two channels' latest breaks could be those of GLITS or of the EBU stereo ident.
 * It says nothing of which leg has them, or of what lies between.
 */
gboolean qp_ident_gaps_find_rhythm(const QpStft *stft, QpRhythm *rhythm);
