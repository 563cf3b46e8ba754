/*
 * The channel maps in sound files' headers. libsndfile misses some, and reads past the end of its
 * own if it learns the number of channels after the map. Each function fills `roles`, which has
 * room for QP_MAX_CHANNELS, and returns false if the file has no such map.
 */
#pragma once

#include "audio/file/data_chunk.h"
#include "dsp/roles.h"

/** The channel mask of an extensible WAV, RF64 or W64 file. */
gboolean qp_channel_tags_read_wave(const QpDataChunk *data_chunk, QpByteReader *reader,
                                   unsigned n_channels, QpRole *roles);

/** The channel mask among a FLAC file's comments (RFC 9639). */
gboolean qp_channel_tags_read_flac(QpByteReader *reader, unsigned n_channels, QpRole *roles);

/** The Core Audio channel layout of a CAF or AIFF file. */
gboolean qp_channel_tags_read_core_audio(const QpDataChunk *data_chunk, QpByteReader *reader,
                                         unsigned n_channels, QpRole *roles);
