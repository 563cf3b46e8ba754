/* Whether a file that has no chunk of audio to measure, such as FLAC or Ogg, was read whole. */
#pragma once

#include "audio/file/byte_reader.h"

/** Call at the file's end. `fell_short` says that it gave fewer frames than `info` led to expect.
 */
gboolean qp_truncation_is_early(SNDFILE *file, const SF_INFO *info, const QpByteView *view,
                                gboolean fell_short);

/** Whether the length in `info` is only a guess, at which libsndfile would stop all the same. */
gboolean qp_truncation_is_guessed(const SF_INFO *info, const QpByteView *view);
