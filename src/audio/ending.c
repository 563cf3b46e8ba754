/* Whether a file that has no chunk of audio to measure, such as FLAC or Ogg, was read whole. */
#include "audio/ending.h"

#include <string.h>

enum {
    LOG_BYTES = 16384,
    MPEG_CONTAINER = 0x230000, /* SF_FORMAT_MPEG, which libsndfile lacks before 1.1 */
    ID3_HEAD_BYTES = 10,
    MPEG_HEAD_BYTES = 48,
    MPEG_TAIL_BYTES = 16384,
};

/* What libsndfile logs of a file that is cut off. */
static const char *const complaints[] = {"(should be", "truncated", "end-of-stream",
                                         "End-Of-Stream"};

static gboolean log_complains(SNDFILE *file)
{
    char log[LOG_BYTES] = "";
    sf_command(file, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < G_N_ELEMENTS(complaints); i++)
        if (strstr(log, complaints[i]))
            return TRUE;
    return FALSE;
}

/* An ID3v2 tag gives its size in four bytes of seven bits. */
static gint64 first_mpeg_frame(const QpInputView *view)
{
    guint8 head[ID3_HEAD_BYTES] = {0};
    qp_input_read(view->input, view->start, head, sizeof head);
    if (memcmp(head, "ID3", 3) != 0)
        return view->start;
    return view->start + ID3_HEAD_BYTES + (head[6] << 21 | head[7] << 14 | head[8] << 7 | head[9]);
}

static gboolean is_mpeg(const SF_INFO *info)
{
    return (info->format & SF_FORMAT_TYPEMASK) == MPEG_CONTAINER;
}

gboolean qp_ending_is_guessed(const SF_INFO *info, const QpInputView *view)
{
    if (!is_mpeg(info))
        return FALSE;
    char head[MPEG_HEAD_BYTES] = {0};
    qp_input_read(view->input, first_mpeg_frame(view), head, sizeof head);
    return !memmem(head, sizeof head, "Xing", 4) && !memmem(head, sizeof head, "Info", 4);
}

gboolean qp_ending_is_early(SNDFILE *file, const SF_INFO *info, const QpInputView *view,
                            gboolean fell_short)
{
    if (!is_mpeg(info))
        return fell_short || log_complains(file);
    return view->hides_end ? view->length - view->position > MPEG_TAIL_BYTES : fell_short;
}
