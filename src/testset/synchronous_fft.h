/*
 * Synchronous analysis of a step that holds two periods of a table. What came back is brought onto
 * the stimulus's clock, if it is not there already, so that each of the table's tones has one bin.
 */
#pragma once

#include "dsp/fft.h"
#include "testset/session.h"

/** Refines the session's clock ratio on this step. Returns NULL, or why the step does not repeat.
 */
char *qp_synchronous_lock(QpSession *session, size_t step, gboolean *is_unsettled);

/**
 * The transform of period 0 or 1, in which a cosine's bin is its complex amplitude. Its phases
 * count from the instant that qp_synchronous_start() gives.
 */
QpFft *qp_synchronous_spectrum(QpSession *session, size_t step, unsigned channel, unsigned period);

/** The capture's frame, perhaps between two, at which the first period is taken to begin. */
double qp_synchronous_start(const QpSession *session, size_t step);
