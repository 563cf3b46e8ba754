/* Sines fitted to samples, under a window that shuts out whatever is five or more bins away. */
#pragma once

#include <complex.h>
#include <stddef.h>

/** The noise bandwidth of qp_tone_phasor(), in units of 1 / its duration. */
#define QP_PHASOR_NOISE_BINS 2.627

/** The complex amplitude of the cosine at `hz`, with its phase at the first sample. */
double complex qp_tone_phasor(const double *samples, size_t n_frames, double hz, double rate_hz);

static inline double qp_dc_of(const double *samples, size_t n_frames)
{
    return creal(qp_tone_phasor(samples, n_frames, 0, 1)) / 2;
}

/** As qp_windowed_power(), of what is left without the sine at `hz`. */
double qp_power_without_tone(const double *samples, size_t n_frames, double hz, double rate_hz);

typedef struct {
    double radians;           /* for each frame */
    double complex amplitude; /* at the middle */
} QpSine;

/** The sine near `hz` in the `n_frames` around `middle`. It reads an eighth more to each side. */
QpSine qp_sine_fit(const double *middle, size_t n_frames, double hz, double rate_hz);
