/* Detects a line-up signal, in constant memory. One thread at a time. */
#pragma once

#include "analysis/lineup/lineup.h"

typedef struct QpLineupDetector QpLineupDetector;

QpLineupDetector *qp_lineup_detector_new(unsigned rate_hz, unsigned n_channels);
void qp_lineup_detector_free(QpLineupDetector *detector);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpLineupDetector, qp_lineup_detector_free)

/** Before any audio: what each channel is. Those that are unused are not listened to. */
void qp_lineup_detector_set_layout(QpLineupDetector *detector, const QpRole *roles);

void qp_lineup_detector_feed(QpLineupDetector *detector, const QpBlock *block);

/** Audio was lost before the next block, so recognition begins again. */
void qp_lineup_detector_mark_discontinuity(QpLineupDetector *detector);

/** What is arriving now. It is renewed five times in each second of audio. */
const QpLineup *qp_lineup_detector_now(const QpLineupDetector *detector);

/** Whether that has been so for long enough that more audio would add nothing. */
gboolean qp_lineup_detector_is_sure(const QpLineupDetector *detector);

/** The level over the last fifth of a second. NAN with no steady tone, as in an ident's gaps. */
double qp_lineup_detector_tone_dbfs(const QpLineupDetector *detector, unsigned channel);

/** The best of all that was fed: a sequence rather than a plain tone, and its longest stretch. */
void qp_lineup_detector_conclude(QpLineupDetector *detector, QpLineup *lineup);
