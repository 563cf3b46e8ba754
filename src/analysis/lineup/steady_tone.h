/* Follows each channel's stretches of steady tone, to recognise a tone or the three-level signal.
 */
#pragma once

#include "analysis/lineup/stft.h"

typedef struct QpPlateaus QpPlateaus;

/** Borrows the frames. Free it with g_free(). */
QpPlateaus *qp_plateaus_new(const QpFrames *frames);

/** Call after each new frame. */
void qp_plateaus_follow(QpPlateaus *plateaus);

/** Whether this is what the channels carry now. If so, sets `lineup`. */
gboolean qp_plateaus_find_tone(const QpPlateaus *plateaus, QpLineup *lineup);
gboolean qp_plateaus_find_three_level(const QpPlateaus *plateaus, QpLineup *lineup);

/** The level of a channel's tone over the last fifth of a second, or NAN. */
double qp_plateaus_recent_dbfs(const QpPlateaus *plateaus, unsigned channel);
