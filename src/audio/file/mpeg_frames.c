/* The frames of MPEG audio, by their headers. */
#include "audio/file/mpeg_frames.h"

#include <string.h>

enum {
    HEAD_BYTES = 4,
    TAG_BYTES = 12, /* its name, its flags and the number of frames */
    MAX_SIDE_BYTES = 32,
    ID3_HEAD_BYTES = 10,
    FRAMES_IN_A_RUN = 3,
    SEARCH_BYTES = 4096,
};

/* By whether it is MPEG-1, and by layer. Index 0 is the free format, whose frames have no size. */
static const guint16 kbits_per_s[2][3][16] = {
    {{0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
     {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
     {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}},
    {{0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
     {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
     {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}},
};

/* By version: 2.5, none, 2 and 1. */
static const unsigned rates_hz[4][4] = {
    {11025, 12000, 8000}, {0}, {22050, 24000, 16000}, {44100, 48000, 32000}};

static void read_tag(const guint8 *tag, QpMpegFrame *frame)
{
    guint32 n_frames;
    memcpy(&n_frames, tag + 8, sizeof n_frames);
    frame->is_head = memcmp(tag, "Xing", 4) == 0 || memcmp(tag, "Info", 4) == 0;
    frame->n_stated = frame->is_head && tag[7] & 1 ? GUINT32_FROM_BE(n_frames) : 0;
}

gboolean qp_mpeg_read_frame(QpByteReader *reader, gint64 position, QpMpegFrame *frame)
{
    guint8 head[HEAD_BYTES + MAX_SIDE_BYTES + TAG_BYTES] = {0};
    qp_byte_reader_read(reader, position, head, sizeof head);
    unsigned version = head[1] >> 3 & 3, layer = 4 - (head[1] >> 1 & 3);
    if (head[0] != 0xFF || head[1] < 0xE0 || layer > 3)
        return FALSE;
    gboolean is_mpeg1 = version == 3, is_mono = head[3] >> 6 == 3;
    unsigned bits_per_s = 1000U * kbits_per_s[is_mpeg1][layer - 1][head[2] >> 4];
    unsigned rate_hz = rates_hz[version][head[2] >> 2 & 3];
    if (bits_per_s == 0 || rate_hz == 0)
        return FALSE;
    unsigned n_samples = layer == 1 ? 384 : layer == 3 && !is_mpeg1 ? 576 : 1152;
    unsigned slot_bytes = layer == 1 ? 4 : 1;
    unsigned n_slots = n_samples / 8 / slot_bytes * bits_per_s / rate_hz + (head[2] >> 1 & 1);
    *frame = (QpMpegFrame){position, position + (gint64)n_slots * slot_bytes,
                           .format = rate_hz << 3 | layer << 1 | is_mono};
    static const unsigned side_bytes[2][2] = {{17, 9}, {MAX_SIDE_BYTES, 17}};
    if (layer == 3)
        read_tag(head + HEAD_BYTES + side_bytes[is_mpeg1][is_mono], frame);
    return TRUE;
}

/* An ID3v2 tag gives its size in four bytes of seven bits. */
static gint64 skip_id3(QpByteReader *reader, gint64 position)
{
    guint8 head[ID3_HEAD_BYTES];
    while (qp_byte_reader_read(reader, position, head, sizeof head) == sizeof head &&
           memcmp(head, "ID3", 3) == 0 && head[3] <= 4 &&
           (head[6] | head[7] | head[8] | head[9]) < 0x80)
        position += ID3_HEAD_BYTES + (head[6] << 21 | head[7] << 14 | head[8] << 7 | head[9]);
    return position;
}

gboolean qp_mpeg_read_first_frame(QpByteReader *reader, gint64 position, QpMpegFrame *frame)
{
    return qp_mpeg_read_frame(reader, skip_id3(reader, position), frame);
}

static gboolean begins_run(QpByteReader *reader, gint64 position, QpMpegFrame *frame)
{
    if (!qp_mpeg_read_frame(reader, position, frame))
        return FALSE;
    QpMpegFrame next = *frame;
    for (unsigned i = 1; i < FRAMES_IN_A_RUN; i++)
        if (!qp_mpeg_read_frame(reader, next.end, &next) || next.format != frame->format)
            return FALSE;
    return TRUE;
}

gboolean qp_mpeg_find_run(QpByteReader *reader, gint64 position, gint64 end, QpMpegFrame *frame)
{
    guint8 bytes[SEARCH_BYTES];
    position = skip_id3(reader, position);
    for (size_t n_bytes; (n_bytes = qp_byte_reader_read(reader, position, bytes, sizeof bytes)) > 0;
         position += (gint64)n_bytes)
        for (gint64 i = 0; i < (gint64)n_bytes; i++) {
            if (position + i >= end)
                return FALSE;
            if (bytes[i] == 0xFF && begins_run(reader, position + i, frame))
                return TRUE;
        }
    return FALSE;
}
