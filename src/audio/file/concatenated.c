/* Ogg or MPEG files that are joined end to end. */
#include "audio/file/concatenated.h"

#include "audio/file/mpeg_frames.h"

#include <string.h>

enum {
    OGG_HEAD_BYTES = 27,
    OGG_MAX_SEGMENTS = 255,
    SEARCH_BYTES = 1 << 14,
};

/* RFC 3533 §6: version 0, the flag for the beginning of a stream, and a granule position of 0. */
static const char first_page[14] = "OggS\0\2";

/* Where a file's audio ends, and where the next file begins. */
typedef struct {
    gint64 end;
    gint64 next;
} Joint;

/* The end of the page at `position` if that begins a stream, or else 0. */
static gint64 end_of_first_page(QpByteReader *reader, gint64 position)
{
    guint8 head[OGG_HEAD_BYTES + OGG_MAX_SEGMENTS] = {0};
    qp_byte_reader_read(reader, position, head, sizeof head);
    if (memcmp(head, first_page, sizeof first_page) != 0)
        return 0;
    position += OGG_HEAD_BYTES;
    for (unsigned i = 0; i < head[OGG_HEAD_BYTES - 1]; i++)
        position += 1 + head[OGG_HEAD_BYTES + i];
    return position;
}

/* Streams that play together all begin before any goes on. Pages are not followed, since the file
 * before a joint may be cut off in the middle of one. */
static gboolean find_ogg_joint(QpByteReader *reader, gint64 position, gint64 end, Joint *joint)
{
    for (gint64 next; (next = end_of_first_page(reader, position));)
        position = next;
    char bytes[SEARCH_BYTES];
    for (size_t n_bytes; (n_bytes = qp_byte_reader_read(reader, position, bytes, sizeof bytes)) >=
                         sizeof first_page;
         position += (gint64)(n_bytes - sizeof first_page + 1)) {
        const char *page = memmem(bytes, n_bytes, first_page, sizeof first_page);
        if (page) {
            joint->end = joint->next = position + (page - bytes);
            return joint->next < end;
        }
    }
    return FALSE;
}

/* A frame that is cut off reaches into what follows, so the search begins inside it. */
static gboolean find_next_frame(QpByteReader *reader, gint64 end, QpMpegFrame *frame)
{
    QpMpegFrame last = *frame;
    if (last.end < end && qp_mpeg_read_frame(reader, last.end, frame) &&
        frame->format == last.format)
        return TRUE;
    return qp_mpeg_find_run(reader, last.start + 1, end, frame);
}

static gboolean find_mpeg_joint(QpByteReader *reader, gint64 position, gint64 end, Joint *joint)
{
    QpMpegFrame first;
    if (!qp_mpeg_read_first_frame(reader, position, &first))
        return FALSE;
    QpMpegFrame frame = first;
    for (guint64 n_frames = 1;; n_frames++) {
        gint64 last_end = frame.end;
        if (!find_next_frame(reader, end, &frame))
            return FALSE;
        /* A program that joins files properly counts all the frames, old tags among them. */
        gboolean is_beyond =
            first.n_stated > 0 ? n_frames > first.n_stated : frame.is_head && n_frames > 1;
        if (!is_beyond && frame.format == first.format)
            continue;
        if (!qp_mpeg_find_run(reader, frame.start, end, &frame))
            return FALSE;
        *joint = (Joint){MIN(last_end, frame.start), frame.start};
        return TRUE;
    }
}

gboolean qp_concatenated_is_possible(QpByteReader *reader, gint64 position)
{
    QpMpegFrame frame;
    return end_of_first_page(reader, position) ||
           qp_mpeg_read_first_frame(reader, position, &frame);
}

static gboolean find_joint(const QpByteView *view, Joint *joint)
{
    gint64 end = view->start + view->length;
    return end_of_first_page(view->reader, view->start)
               ? find_ogg_joint(view->reader, view->start, end, joint)
               : find_mpeg_joint(view->reader, view->start, end, joint);
}

GArray *qp_concatenated_split(QpByteView whole)
{
    GArray *links = g_array_new(FALSE, FALSE, sizeof(QpByteView));
    QpByteView rest = whole;
    for (Joint joint; find_joint(&rest, &joint);) {
        QpByteView link = rest;
        link.length = joint.end - link.start;
        g_array_append_val(links, link);
        rest.length -= joint.next - rest.start;
        rest.start = joint.next;
    }
    return g_array_append_val(links, rest);
}
