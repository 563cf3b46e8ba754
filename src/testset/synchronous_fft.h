/*
 * Synchronous analysis of a step that holds two periods of a table. What came back is brought onto
 * the stimulus's clock, if it is not there already, so that each of the table's tones has one bin.
 */
#pragma once

#include "dsp/fft.h"
#include "testset/session.h"

/** Refines the session's clock ratio on this step, and notes the channels that do not repeat. */
void qp_synchronous_lock(QpSession *session, size_t step, QpTakeFaults *faults);

/**
 * The transforms of the two periods, in which a cosine's bin is its complex amplitude. Their phases
 * count from the instant that qp_synchronous_start() gives.
 */
typedef struct {
    QpFft *first, *second;
} QpPeriods;

void qp_periods_clear(QpPeriods *periods);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpPeriods, qp_periods_clear)

/** Without a settling offset, a drift of the gain or a wander of the clock: see dsp/drift.h. */
QpPeriods qp_synchronous_periods(QpSession *session, size_t step, unsigned channel);

/** The capture's frame, perhaps between two, at which the first period is taken to begin. */
double qp_synchronous_start(const QpSession *session, size_t step);
