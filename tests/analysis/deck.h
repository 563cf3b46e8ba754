/* A recording of a test tone, played at a speed that is known exactly. */
#pragma once

#include <math.h>

#include "analysis/flutter/measurement.h"
#include "support/suite.h"

/* The two-sigma of a sinusoid is sin(0.95 pi / 2) of its peak. */
#define QP_SINE_TWO_SIGMA 0.99692
#define QP_DECK_AMPLITUDE 0.25

#define qp_assert_within_percent(value, expected, percent)                                         \
    qp_assert_near(value, expected, fabs(expected) * (percent) / 100)

typedef struct {
    double seconds;
    double wobble_hz, wobble_percent;
    double (*speed)(double time_s); /* per cent, added to the wobble; may be NULL */
    double carrier_hz;              /* 0 for 3150 */
    unsigned rate_hz;               /* 0 for 8000 */
} QpDeck;

typedef struct {
    unsigned rate_hz;
    size_t n_frames;
    double samples[];
} QpReel;

/** Free it with g_free(). */
QpReel *qp_deck_play(QpDeck deck);

void qp_reel_erase(QpReel *reel, double from_s, double to_s);

/** Seeded, white and Gaussian. */
void qp_reel_add_noise(QpReel *reel, double rms);

QpFlutterFigures qp_reel_measure(const QpReel *reel);
QpFlutterFigures qp_deck_measure(QpDeck deck);
