/* Follows each channel's stretches of steady tone, to recognise a tone or the three-level signal.
 */
#pragma once

#include "analysis/lineup/stft.h"

typedef struct QpSteadyTones QpSteadyTones;

/** Borrows the slices. Free it with g_free(). */
QpSteadyTones *qp_steady_tones_new(const QpStft *stft);

/** Call after each new slice. */
void qp_steady_tones_follow(QpSteadyTones *self);

/** Whether this is what the channels carry now. If so, sets `lineup`. */
gboolean qp_steady_tones_find_tone(const QpSteadyTones *self, QpLineup *lineup);
gboolean qp_steady_tones_find_three_level(const QpSteadyTones *self, QpLineup *lineup);

/** The level of a channel's tone over the last fifth of a second, or NAN. */
double qp_steady_tones_recent_dbfs(const QpSteadyTones *self, unsigned channel);
