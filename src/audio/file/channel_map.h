/* Which loudspeaker each channel of a sound file is meant for. */
#pragma once

#include "audio/file/data_chunk.h"
#include "dsp/roles.h"

/**
 * From the file's own map if it has one, and otherwise from the default order of its format.
 * `data_chunk` is NULL for a file that has no chunks. False if any role had to be guessed.
 */
gboolean qp_channel_map_read(const SF_INFO *info, QpByteReader *reader,
                             const QpDataChunk *data_chunk, QpRole *roles);
