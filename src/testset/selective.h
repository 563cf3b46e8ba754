/*
 * Selective levels (IEC 61606-3 §5.6.3.2.3 and 5), in dBFS of the equipment. Each reading also
 * finds what its band holds without the drive, and is an upper bound if that is near.
 */
#pragma once

#include "testset/response.h"

/** A tone that a step drives, on that channel or as a leak into another. */
QpComponent qp_response_selective(QpSession *session, size_t step, unsigned channel, double hz);

/** The same, and how far noise and hum may have moved it. */
QpComponent qp_response_level(QpSession *session, size_t step, unsigned channel, double hz,
                              double *doubt_db);

/** Products of the drive together, from a step's spectrum. Those outside the band are left out. */
QpComponent qp_response_products(QpSession *session, unsigned channel, const QpPower *power,
                                 const double *hz, size_t n);

/** Components that need no drive, and so are held only against noise. */
QpComponent qp_selective(const QpPower *power, double hz);
QpComponent qp_selective_sum(const QpPower *power, const double *hz, size_t n);

/** From the powers in a single bin, or in any filter as narrow: of all, of noise, and of hum. */
QpComponent qp_sine_component(double power, double noise, double steady);

/** Whether much of what a step of a sweep has in a band is there at the sweep's far end too. */
gboolean qp_response_band_is_idle(QpSession *session, size_t step, unsigned channel, double low_hz,
                                  double high_hz);

/**
 * Whether the equipment passed one of a step's two tones: it stands clear of the noise, and has
 * lost no more than 20 dB against the marks. True while the stimulus is only being written.
 */
gboolean qp_response_tone_passes(QpSession *session, size_t step, unsigned channel, int tone);
