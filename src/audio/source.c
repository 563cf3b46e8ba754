/* What every source does with the frames that it reads. */
#include "audio/source.h"

#include "base/warning.h"

gboolean qp_source_read(QpSource *source, QpBlock *block, size_t most, GError **error)
{
    block->n_frames = 0;
    source->after_discontinuity = FALSE;
    most = MIN(most, QP_BLOCK_FRAMES);
    if (source->limit)
        most = (size_t)MIN(most, source->limit - MIN(source->limit, source->n_read));
    if (!source->ended && most > 0 && !source->read(source, block, most, error))
        return FALSE;
    source->n_read += block->n_frames;
    source->n_invalid += qp_block_repair(block);
    if (source->n_invalid > 0)
        source->warnings |= QP_WARNING_INVALID_SAMPLES;
    if (source->limit && source->n_read >= source->limit)
        source->ended = TRUE;
    return TRUE;
}

void qp_source_free(QpSource *source)
{
    if (source)
        source->free(source);
}
