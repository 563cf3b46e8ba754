/*
 * What came back in the measured part of one step of the last take. Levels are in dBFS of the
 * equipment, and frequencies are by the stimulus's clock.
 */
#pragma once

#include "analysis/tone/reading.h"
#include "testset/session.h"

/** A record of this many cycles keeps each harmonic's lobe clear of the next. */
#define QP_CYCLES_FOR_HARMONICS 22.0

/** The capture's frames in a second of the stimulus. */
double qp_response_rate_hz(const QpSession *session);

/** Whether the rate of what came back can carry this frequency. */
gboolean qp_response_carries(const QpSession *session, double hz);

/** As they are in the capture, with no allowance for headroom. Free them with g_free(). */
double *qp_response_samples(QpSession *session, size_t step, unsigned channel, size_t *n_frames);

/** The same for what came back before the first mark. There must be a capture. */
double *qp_response_lead_in(QpSession *session, unsigned channel, size_t *n_frames);

/** The mean spectrum of records of up to `record_s`. Free it with g_free(). */
QpPower *qp_response_power(QpSession *session, size_t step, unsigned channel, double record_s);

/**
 * A spectrum whose lobes hold the tone at `hz` and its harmonics up to `order`. Its records are of
 * a second, unless the pitch wavers, as a tape's does. They hold `n_cycles` if the step has that
 * many.
 */
QpPower *qp_response_follow(QpSession *session, size_t step, unsigned channel, double hz,
                            unsigned order, double n_cycles);

/** The same for a tone's distortion. */
QpPower *qp_response_tone_power(QpSession *session, size_t step, unsigned channel, double hz);

/** The analyser's reading of the tone near `hz`, with the session's band and notch. */
void qp_response_reading(QpSession *session, size_t step, unsigned channel, double hz,
                         QpWeighting weighting, QpToneReading *reading);

/** The same from qp_response_tone_power(). */
void qp_response_read_power(const QpSession *session, const QpPower *power, double hz,
                            QpWeighting weighting, QpToneReading *reading);

/** Below this, a level may be the arithmetic's own. */
#define QP_FAINTEST_DBFS (-190.0)

/** The gain at 997 Hz, from the marks, which every take has. NAN if nothing came back. */
double qp_response_loop_gain_db(QpSession *session, unsigned channel);

/** Whether a mute was still opening in every mark, so that the loop's `gain_db` reads low. */
gboolean qp_response_marks_fade_in(QpSession *session, unsigned channel, double gain_db);

/** The complex amplitude at `hz`. Its phase is good only against another channel's. */
double complex qp_response_phasor(QpSession *session, size_t step, unsigned channel, double hz);

/** The top of the band, where what came back has room for it. */
double qp_response_band_edge_hz(const QpSession *session);
