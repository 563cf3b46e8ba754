/* Reads the first fifth of a second of a source ahead, and then hands all of the source on. */
#pragma once

#include "audio/source.h"

typedef struct {
    QpSource *source; /* borrowed */
    QpBlock ahead;    /* longer than other blocks */
    size_t n_wanted;
    size_t n_handed_on;
    double storage[];
} QpLookahead;

/** Free it with g_free(). */
QpLookahead *qp_lookahead_new(QpSource *source);

/** As qp_source_read(), but gives no frames while it is filling. */
gboolean qp_lookahead_read(QpLookahead *lookahead, QpBlock *block, size_t most, GError **error);

/** For a caller that reads the source itself. Returns how many of the block's frames it kept. */
size_t qp_lookahead_hold(QpLookahead *lookahead, const QpBlock *block);

/** Whether the source has ended and every frame has been handed on. */
gboolean qp_lookahead_is_spent(const QpLookahead *lookahead);
