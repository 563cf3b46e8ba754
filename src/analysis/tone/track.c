/* A tone's amplitude and phase from moment to moment, and how far its pitch wanders. */
#include "analysis/tone/track.h"

#include <math.h>

#include "dsp/sine_fit.h"
#include "dsp/statistics.h"

/* A window of six cycles shuts out DC and the harmonics. */
static const double least_cycles = 6;
/* The best decks have several times this, and a clock has less. */
static const double least_wander = 3e-5;
/* Noise and other tones move the phase and the amplitude alike. Wow moves the phase alone. */
static const double phase_ratio = 2.5;
/* An amplitude that changes by more in a hop is lost in noise, or beats with another tone. */
static const double most_nepers = 0.2;

enum {
    LEAST_PHASORS = 16
};

QpTrack *qp_track_new(QpToneCapture tone, double window_s)
{
    double seconds = fmax(window_s, least_cycles / tone.hz);
    size_t n_hop = (size_t)ceil(seconds * tone.rate_hz / QP_HOPS_PER_WINDOW);
    size_t n_window = n_hop * QP_HOPS_PER_WINDOW;
    size_t n = tone.n_frames < n_window ? 0 : (tone.n_frames - n_window) / n_hop + 1;
    QpTrack *track = g_malloc(sizeof *track + n * sizeof(double complex));
    *track = (QpTrack){n_hop, n};
    for (size_t h = 0; h < n; h++)
        track->phasors[h] =
            qp_tone_phasor(tone.samples + h * n_hop, n_window, tone.hz, tone.rate_hz) *
            cexp(-2 * M_PI * I * tone.hz * (double)(h * n_hop) / tone.rate_hz);
    return track;
}

/* Half the bandwidth, and half as many phasors. */
static void halve(QpTrack *track)
{
    double complex *z = track->phasors;
    *track = (QpTrack){2 * track->n_hop, (track->n_phasors - 3) / 2};
    for (size_t h = 0; h < track->n_phasors; h++)
        z[h] =
            (z[2 * h] + 4 * z[2 * h + 1] + 6 * z[2 * h + 2] + 4 * z[2 * h + 3] + z[2 * h + 4]) / 16;
}

/* The standard deviation, from the range that holds nine tenths, so that a click adds nothing. */
static double deviation(const double *values, size_t n)
{
    return (qp_quantile(values, n, 0.95) - qp_quantile(values, n, 0.05)) / (2 * 1.645);
}

/* Of the phase's gain in one hop; 0 if the amplitude changes as much. */
static double deviation_radians(const QpTrack *track)
{
    size_t n = track->n_phasors - 1;
    g_autofree double *radians = g_new(double, n), *nepers = g_new(double, n);
    for (size_t h = 0; h < n; h++) {
        double complex before = track->phasors[h], now = track->phasors[h + 1];
        radians[h] = carg(now * conj(before));
        nepers[h] = log((cabs(now) + G_MINDOUBLE) / (cabs(before) + G_MINDOUBLE));
    }
    double of_phase = deviation(radians, n), of_amplitude = deviation(nepers, n);
    return of_amplitude < most_nepers && of_phase > phase_ratio * of_amplitude ? of_phase : 0;
}

/* The band narrows until the wander stands out of the noise. */
double qp_tone_wander(QpToneCapture tone, double window_s)
{
    g_autofree QpTrack *track = qp_track_new(tone, window_s);
    for (; track->n_phasors >= LEAST_PHASORS; halve(track)) {
        double wander =
            deviation_radians(track) / (2 * M_PI * tone.hz * (double)track->n_hop / tone.rate_hz);
        if (wander > 0)
            return wander > least_wander ? wander : 0;
    }
    return 0;
}

/* Within each window the pitch turns the phase by about a radian, and so cancels little. */
double qp_tone_lead(QpToneCapture tone, const double *other, double wander)
{
    double window_s = 1 / (wander * tone.hz);
    if (window_s * tone.rate_hz > (double)tone.n_frames / 2)
        return carg(qp_tone_phasor(other, tone.n_frames, tone.hz, tone.rate_hz) /
                    qp_tone_phasor(tone.samples, tone.n_frames, tone.hz, tone.rate_hz));
    g_autofree QpTrack *first = qp_track_new(tone, window_s);
    tone.samples = other;
    g_autofree QpTrack *second = qp_track_new(tone, window_s);
    double complex sum = 0;
    for (size_t h = 0; h < first->n_phasors; h++)
        sum += second->phasors[h] * conj(first->phasors[h]);
    return carg(sum);
}
