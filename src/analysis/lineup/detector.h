/* Listens for a line-up signal, in constant memory. One thread at a time. */
#pragma once

#include "analysis/lineup/lineup.h"

typedef struct QpReceiver QpReceiver;

QpReceiver *qp_receiver_new(unsigned rate_hz, unsigned n_channels);
void qp_receiver_free(QpReceiver *receiver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpReceiver, qp_receiver_free)

void qp_receiver_feed(QpReceiver *receiver, const QpBlock *block);

/** Audio was lost before the next block, so recognition begins again. */
void qp_receiver_cut(QpReceiver *receiver);

/** What is arriving now. It is renewed five times in each second of audio. */
const QpLineup *qp_receiver_now(const QpReceiver *receiver);

/** Whether that has been so for long enough that listening on would add nothing. */
gboolean qp_receiver_is_sure(const QpReceiver *receiver);

/** The level over the last fifth of a second. NAN with no steady tone, as in an ident's gaps. */
double qp_receiver_tone_dbfs(const QpReceiver *receiver, unsigned channel);

/** The best of all that was fed: a sequence rather than a plain tone, and its longest stretch. */
void qp_receiver_conclude(QpReceiver *receiver, QpLineup *lineup);
