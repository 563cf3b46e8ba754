/* Whether what an input receives is fit to calibrate it by. */
#pragma once

#include "analysis/lineup/lineup.h"

/** Fails, with the cause, unless the channel has a steady mid-band tone of a sensible level. */
gboolean qp_known_tone_check(const QpLineup *lineup, unsigned channel, GError **error);
