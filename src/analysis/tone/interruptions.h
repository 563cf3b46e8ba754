/* Tells lost audio from the other things that interrupt a tone. */
#pragma once

#include "analysis/dropout/detector.h"

/**
 * For a tone in which the dropout detector found something: `dropout` if audio was lost,
 * `unsettled` if the level was changed, and 0 if there are only a codec's errors.
 */
unsigned qp_tone_judge_interruptions(QpToneCapture tone);

/** The same for those that come too often to leave a part between them; 0 if there are none. */
unsigned qp_tone_judge_repeated_interruptions(QpToneCapture tone);
