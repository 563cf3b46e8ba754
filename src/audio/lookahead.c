/* Reads the first fifth of a second of a source ahead. */
#include "audio/lookahead.h"

#include <string.h>

QpLookahead *qp_lookahead_new(QpSource *source)
{
    size_t n_wanted = source->rate_hz / 5;
    QpLookahead *lookahead =
        g_malloc0(sizeof *lookahead + sizeof(double) * n_wanted * source->n_channels);
    lookahead->source = source;
    lookahead->n_wanted = n_wanted;
    lookahead->ahead.n_channels = source->n_channels;
    for (unsigned c = 0; c < source->n_channels; c++)
        lookahead->ahead.channel[c] = lookahead->storage + c * n_wanted;
    return lookahead;
}

static gboolean is_filling(const QpLookahead *lookahead)
{
    return lookahead->ahead.n_frames < lookahead->n_wanted && !lookahead->source->ended;
}

gboolean qp_lookahead_read(QpLookahead *lookahead, QpBlock *block, size_t most, GError **error)
{
    QpBlock *ahead = &lookahead->ahead;
    block->n_frames = 0;
    if (is_filling(lookahead)) {
        QpBlock rest = qp_block_slice(ahead, ahead->n_frames, 0);
        gboolean done =
            qp_source_read(lookahead->source, &rest, lookahead->n_wanted - ahead->n_frames, error);
        ahead->n_frames += rest.n_frames;
        return done;
    }
    if (lookahead->n_handed_on == ahead->n_frames)
        return lookahead->source->ended || qp_source_read(lookahead->source, block, most, error);
    block->n_frames = MIN(MIN(most, QP_BLOCK_FRAMES), ahead->n_frames - lookahead->n_handed_on);
    for (unsigned c = 0; c < ahead->n_channels; c++)
        memcpy(block->channel[c], ahead->channel[c] + lookahead->n_handed_on,
               block->n_frames * sizeof(double));
    lookahead->n_handed_on += block->n_frames;
    return TRUE;
}

size_t qp_lookahead_hold(QpLookahead *lookahead, const QpBlock *block)
{
    QpBlock *ahead = &lookahead->ahead;
    size_t n_frames = MIN(block->n_frames, lookahead->n_wanted - ahead->n_frames);
    for (unsigned c = 0; c < ahead->n_channels; c++)
        memcpy(ahead->channel[c] + ahead->n_frames, block->channel[c], n_frames * sizeof(double));
    ahead->n_frames += n_frames;
    return n_frames;
}

gboolean qp_lookahead_is_spent(const QpLookahead *lookahead)
{
    return lookahead->source->ended && lookahead->n_handed_on == lookahead->ahead.n_frames;
}
