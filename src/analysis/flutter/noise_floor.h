/* The noise around a tone, and the deviation that it mimics. */
#pragma once

#include "analysis/flutter/point.h"
#include "dsp/biquad.h"

enum {
    QP_NOISE_FLOOR_BINS = 128
};

/** The spectrum of the tone's amplitude, as a share of its mean. Plain data, which begins as zeros.
 */
typedef struct {
    double n_records;
    double sums[QP_NOISE_FLOOR_BINS]; /* of mean squares in 1 Hz */
} QpNoiseFloor;

/** Takes points of one run. Those that are not counted are left out. */
void qp_noise_floor_add(QpNoiseFloor *hiss, const QpFlutterPoint *points, size_t n_points,
                        double point_rate_hz);

/**
 * The r.m.s. deviation in hertz that the noise alone would read behind a filter, if it is as strong
 * close to the tone as it is some hundred hertz away. NAN before the first eighth of a second.
 */
double qp_noise_floor_deviation_hz(const QpNoiseFloor *hiss, const QpBiquad *sections,
                                   unsigned n_sections, double point_rate_hz);
