/* Reads the first fifth of a second of a source ahead. */
#include "audio/lookahead.h"

#include <string.h>

QpOpening *qp_opening_new(QpSource *source)
{
    size_t n_wanted = source->rate_hz / 5;
    QpOpening *opening =
        g_malloc0(sizeof *opening + sizeof(double) * n_wanted * source->n_channels);
    opening->source = source;
    opening->n_wanted = n_wanted;
    opening->ahead.n_channels = source->n_channels;
    for (unsigned c = 0; c < source->n_channels; c++)
        opening->ahead.channel[c] = opening->storage + c * n_wanted;
    return opening;
}

gboolean qp_opening_is_filling(const QpOpening *opening)
{
    return opening->ahead.n_frames < opening->n_wanted && !opening->source->ended;
}

gboolean qp_opening_read(QpOpening *opening, QpBlock *block, size_t most, GError **error)
{
    QpBlock *ahead = &opening->ahead;
    block->n_frames = 0;
    if (qp_opening_is_filling(opening)) {
        QpBlock rest = qp_block_slice(ahead, ahead->n_frames, 0);
        gboolean done =
            qp_source_read(opening->source, &rest, opening->n_wanted - ahead->n_frames, error);
        ahead->n_frames += rest.n_frames;
        return done;
    }
    if (opening->n_handed_on == ahead->n_frames)
        return opening->source->ended || qp_source_read(opening->source, block, most, error);
    block->n_frames = MIN(MIN(most, QP_BLOCK_FRAMES), ahead->n_frames - opening->n_handed_on);
    for (unsigned c = 0; c < ahead->n_channels; c++)
        memcpy(block->channel[c], ahead->channel[c] + opening->n_handed_on,
               block->n_frames * sizeof(double));
    opening->n_handed_on += block->n_frames;
    return TRUE;
}

gboolean qp_opening_is_spent(const QpOpening *opening)
{
    return opening->source->ended && opening->n_handed_on == opening->ahead.n_frames;
}
