/* Plays takes from a JACK client's outputs. */
#pragma once

#include "testset/links/links.h"

/** As qp_link_init(), at the server's rate. Fails if the client has too few outputs. */
gboolean qp_playout_init(QpLink *link, QpLinkKind kind, const QpLinkOptions *options, QpJack *jack,
                         GError **error);

/** Returns when the take has left the outputs. If it is cancelled, it fades out first. */
gboolean qp_playout(QpJack *jack, const QpTake *take, GCancellable *cancellable, GError **error);
