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
} QpExtent;

/** False unless the input is WAV, RF64, W64, AIFF or CAF, and has an audio chunk. */
gboolean qp_extent_find(QpExtent *extent, QpInput *input);

/** Reads at most `most` bytes of the first chunk with this tag. Returns how many; 0 if none. */
size_t qp_extent_read_chunk(const QpExtent *extent, QpInput *input, const char *tag, void *bytes,
                            size_t most);

/** Whether the header is what a program writes to a pipe, where it cannot know the length. */
gboolean qp_extent_is_streamed(const QpExtent *extent);

/** A view for reading the format alone, with none of the faults of length that libsndfile refuses.
 */
QpInputView qp_extent_header_view(const QpExtent *extent, QpInput *input);

/** Whether more audio follows the extent, rather than chunks, tags or nothing. */
gboolean qp_extent_is_overrun(const QpExtent *extent, QpInput *input);

/** How many of `most` bytes, from `position` on, come before the last copy of a repeated header. */
size_t qp_extent_n_before_copy(const QpExtent *extent, QpInput *input, gint64 position,
                               size_t most);
