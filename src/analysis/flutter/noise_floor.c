/* Noise shakes a tone's amplitude as much as its phase, and a change of speed leaves the amplitude
 * alone. So the floor of the amplitude's spectrum is also the floor of the phase's. */
#include "analysis/flutter/noise_floor.h"

#include <math.h>

#include "analysis/spectrum/periodogram.h"
#include "dsp/statistics.h"

enum {
    N_RECORD = 2 * QP_NOISE_FLOOR_BINS,
    N_STEP = N_RECORD / 4,
    N_SLICES = 1000
};

/* Above a wobble in level and its lobe, and inside the flat part of the demodulator's filter. */
static const double lowest_hz = 80, highest_hz = 400;

static void add_record(QpNoiseFloor *hiss, QpPeriodogram *periodogram, const QpFlutterPoint *points)
{
    double amplitudes[N_RECORD], mean;
    for (size_t i = 0; i < N_RECORD; i++)
        amplitudes[i] = points[i].amplitude;
    g_autofree QpPower *power = qp_periodogram_of(periodogram, amplitudes, &mean);
    for (size_t k = 0; k < QP_NOISE_FLOOR_BINS; k++)
        hiss->sums[k] += power->bins[k] / (2 * power->bin_hz * mean * mean);
    hiss->n_records++;
}

void qp_noise_floor_add(QpNoiseFloor *hiss, const QpFlutterPoint *points, size_t n_points,
                        double point_rate_hz)
{
    g_autoptr(QpPeriodogram) periodogram = qp_periodogram_new(N_RECORD, point_rate_hz);
    for (size_t i = 0, n_good = 0; i < n_points; i++) {
        n_good = points[i].flags & QP_POINT_UNCOUNTED ? 0 : n_good + 1;
        if (n_good >= N_RECORD && n_good % N_STEP == 0)
            add_record(hiss, periodogram, points + i + 1 - N_RECORD);
    }
}

double qp_noise_floor_deviation_hz(const QpNoiseFloor *hiss, const QpBiquad *sections,
                                   unsigned n_sections, double point_rate_hz)
{
    size_t first = (size_t)(lowest_hz * N_RECORD / point_rate_hz);
    size_t end = (size_t)(highest_hz * N_RECORD / point_rate_hz);
    double radians2_per_hz = qp_median(hiss->sums + first, end - first) / hiss->n_records;
    double slice_hz = point_rate_hz / 4 / N_SLICES, sum = 0;
    for (int i = 0; i < N_SLICES; i++) {
        double hz = (i + 0.5) * slice_hz;
        double hz_per_radian = sin(M_PI * hz / point_rate_hz) * point_rate_hz / M_PI;
        sum += pow(hz_per_radian * qp_biquad_gain(sections, n_sections, hz, point_rate_hz), 2);
    }
    return sqrt(radians2_per_hz * sum * slice_hz);
}
