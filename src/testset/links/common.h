/* What the links share, for the files of this folder alone. */
#pragma once

#include "testset/links/links.h"

/** At a take, where it can be played again. */
#define QP_N_ATTEMPTS 3

/** Sets the format and the cancellable, and one attempt. Fails for a word that cannot be used. */
gboolean qp_link_init(QpLink *link, QpLinkKind kind, const QpLinkOptions *options, GError **error);

/** A file for the link's stimulus. Its word is the shortest common one that holds the link's. */
QpWriter *qp_link_open_writer(const QpLink *link, const char *path, guint64 n_expected,
                              GError **error);

/** Writes a whole take. */
gboolean qp_take_write(const QpTake *take, QpWriter *writer, GCancellable *cancellable,
                       GError **error);

/** The take of no steps with which a kept capture begins. Free it with g_free(). */
QpTake *qp_capture_label(unsigned rate_hz, unsigned n_channels);

/** As qp_link_init(), at the server's rate. Fails if the client has too few outputs. */
gboolean qp_playout_init(QpLink *link, QpLinkKind kind, const QpLinkOptions *options, QpJack *jack,
                         GError **error);

/** Returns when the take has left the outputs. If it is cancelled, it fades out first. */
gboolean qp_playout(QpJack *jack, const QpTake *take, GCancellable *cancellable, GError **error);
