/* Whether a file that has no chunk of audio to measure, such as FLAC or Ogg, was read whole. */
#include "audio/file/truncation.h"

#include "audio/file/mpeg_frames.h"

#include <string.h>

enum {
    LOG_BYTES = 16384,
    MPEG_CONTAINER = 0x230000, /* SF_FORMAT_MPEG, which libsndfile lacks before 1.1 */
    TAIL_BYTES = 16384,        /* more than tags or padding would take */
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

static gboolean is_mpeg(const SF_INFO *info)
{
    return (info->format & SF_FORMAT_TYPEMASK) == MPEG_CONTAINER;
}

gboolean qp_truncation_is_guessed(const SF_INFO *info, const QpByteView *view)
{
    QpMpegFrame first;
    return is_mpeg(info) &&
           !(qp_mpeg_read_first_frame(view->reader, view->start, &first) && first.n_stated > 0);
}

gboolean qp_truncation_is_early(SNDFILE *file, const SF_INFO *info, const QpByteView *view,
                                gboolean fell_short)
{
    gboolean left_much = view->length - view->position > TAIL_BYTES;
    if (is_mpeg(info))
        return view->hides_end ? left_much : fell_short;
    /* These end by their own framing. The others stop where their header says. */
    int container = info->format & SF_FORMAT_TYPEMASK;
    gboolean is_framed = container == SF_FORMAT_FLAC || container == SF_FORMAT_OGG;
    return fell_short || (left_much && !is_framed) || log_complains(file);
}
