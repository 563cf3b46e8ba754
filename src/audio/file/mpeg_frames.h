/* The frames of MPEG audio, by their headers: ISO/IEC 11172-3 and 13818-3. */
#pragma once

#include "audio/file/byte_reader.h"

typedef struct {
    gint64 start;
    gint64 end;
    unsigned format;  /* equal for frames of one layer, rate and number of channels */
    gboolean is_head; /* it holds an encoder's "Xing" or "Info" tag, and no audio */
    guint32 n_stated; /* the frames that follow, by that tag; 0 if it does not say */
} QpMpegFrame;

/** False unless a frame begins there. */
gboolean qp_mpeg_read_frame(QpByteReader *reader, gint64 position, QpMpegFrame *frame);

/** The same, after any ID3v2 tags. */
gboolean qp_mpeg_read_first_frame(QpByteReader *reader, gint64 position, QpMpegFrame *frame);

/** Passes over tags and other bytes to the next run of frames that begins before `end`. */
gboolean qp_mpeg_find_run(QpByteReader *reader, gint64 position, gint64 end, QpMpegFrame *frame);
