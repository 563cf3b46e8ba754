/* Sines fitted to samples. */
#include "dsp/sine_fit.h"

#include "dsp/window.h"

double complex qp_tone_phasor(const double *samples, size_t n_frames, double hz, double rate_hz)
{
    double complex tone = 1, turn = cexp(-2 * M_PI * I * hz / rate_hz), sum = 0;
    double complex start = qp_hann4_start(n_frames), arc = start;
    double weights = 0;
    for (size_t i = 0; i < n_frames; i++, tone *= turn) {
        double weight = qp_hann4_next(&arc, start);
        sum += weight * samples[i] * tone;
        weights += weight;
    }
    return 2 * sum / weights;
}

double qp_power_without_tone(const double *samples, size_t n_frames, double hz, double rate_hz)
{
    g_autofree double *rest = g_new(double, n_frames);
    double complex tone = qp_tone_phasor(samples, n_frames, hz, rate_hz);
    double complex turn = cexp(2 * M_PI * I * hz / rate_hz);
    for (size_t i = 0; i < n_frames; i++, tone *= turn)
        rest[i] = samples[i] - creal(tone);
    return qp_windowed_power(rest, n_frames);
}

/* The amplitude in the frames that begin `n_before` the middle, with its phase at the middle. */
static double complex phasor(const double *middle, size_t n_before, size_t n_frames, double radians)
{
    return qp_tone_phasor(middle - n_before, n_frames, radians / (2 * M_PI), 1) *
           cexp(I * radians * (double)n_before);
}

QpSine qp_sine_fit(const double *middle, size_t n_frames, double hz, double rate_hz)
{
    double radians = 2 * M_PI * hz / rate_hz;
    size_t n_half = n_frames / 2, n_shift = n_frames / 8;
    radians += carg(phasor(middle, n_half - n_shift, n_frames, radians) *
                    conj(phasor(middle, n_half + n_shift, n_frames, radians))) /
               (2 * (double)n_shift);
    return (QpSine){radians, phasor(middle, n_half, n_frames, radians)};
}
