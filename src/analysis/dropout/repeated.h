/* Finds dropouts in a tone that come too often to leave a part that can be read. */
#pragma once

#include <glib.h>

/**
 * Whether a tone of `hz` has five or more dropouts in a second. Distortion that comes back in
 * each cycle, however sharp, is no dropout. Beside a second tone, only large dropouts show.
 * A dropout of less than `least_share` of the crest is not counted.
 */
gboolean qp_tone_has_repeated_dropouts(const double *samples, size_t n_frames, double hz,
                                       double rate_hz, double least_share);
