/* Where the audio of a chunked file lies, by its header, and whether the header can be believed. */
#pragma once

#include "audio/file/byte_reader.h"

typedef struct QpContainer QpContainer;

typedef struct {
    const QpContainer *container;
    gint64 start;
    gint64 n_bytes;      /* as the header says */
    gboolean open_ended; /* that number only stands in for one that its writer did not know */
    gint64 file_end;     /* as the header says; 0 if it does not */
    gint64 n_repeated;   /* bytes of a header that comes again before the audio, and after it */
} QpDataChunk;

/** False unless the input is WAV, RF64, W64, AIFF or CAF, and has an audio chunk. */
gboolean qp_data_chunk_find(QpDataChunk *data_chunk, QpByteReader *reader);

/** Reads at most `most` bytes of the first chunk with this tag. Returns how many; 0 if none. */
size_t qp_data_chunk_read_chunk(const QpDataChunk *data_chunk, QpByteReader *reader,
                                const char *tag, void *bytes, size_t most);

/** Whether the header is what a program writes to a pipe, where it cannot know the length. */
gboolean qp_data_chunk_is_streamed(const QpDataChunk *data_chunk);

/** A view for reading the format alone, with none of the faults of length that libsndfile refuses.
 */
QpByteView qp_data_chunk_header_view(const QpDataChunk *data_chunk, QpByteReader *reader);

/** Whether more audio follows the chunk, rather than chunks, tags or nothing. */
gboolean qp_data_chunk_is_overrun(const QpDataChunk *data_chunk, QpByteReader *reader);

/** How many of `most` bytes, from `position` on, come before the last copy of a repeated header. */
size_t qp_data_chunk_n_before_copy(const QpDataChunk *data_chunk, QpByteReader *reader,
                                   gint64 position, size_t most);
