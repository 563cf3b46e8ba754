/* The analogue noise weightings, as gains in amplitude. */
#pragma once

#include <complex.h>

typedef enum {
    QP_WEIGHTING_NONE,
    QP_WEIGHTING_CCIR_RMS, /* CCIR 468's curve with unity gain at 2 kHz: IEC 61606-3 §5.6.3.2.9 */
    QP_WEIGHTING_A,
    QP_WEIGHTING_468, /* with unity gain at 1 kHz */
} QpWeighting;

double qp_weighting_gain(QpWeighting weighting, double hz);

/** The poles of CCIR 468's network, in radians a second. Its one zero is at 0. */
extern const double complex qp_poles_468[6];
