/* The spectra of the deviation and of the amplitude, each the mean power of overlapping records. */
#include "analysis/flutter/spectrum.h"

#include "analysis/spectrum/periodogram.h"
#include "dsp/statistics.h"

/* Records of up to 16 s, padded to twice that at least, so that a parabola finds each crest. */
enum {
    N_TRANSFORM = 8 * QP_FLUTTER_BINS,
    N_RECORD = N_TRANSFORM / 2,
    N_FLOOR_RECORD = 2 * QP_NOISE_FLOOR_BINS,
    N_SLICES = 1000
};

/* In cycles to a record. A crest must top all within its lobe, which no side lobe does. */
static const double lobe_cycles = 1.5, surroundings_cycles = 12;
/* Noise passes five times its median in one bin of 2^25. */
static const double least_over_median = 5;
static const double least_share_of_strongest = 0.02, least_percent = 1e-5;

static void add_record(QpFlutterSpectrum *spectrum, QpFft *fft, const double *deviations, size_t n)
{
    for (size_t i = 0; i < n; i++)
        fft->samples[i] = deviations[i] * 2 * qp_hann_at(i, n);
    qp_fft_forward(fft);
    for (size_t k = 0; k < QP_FLUTTER_BINS; k++)
        spectrum->sums[k] += 4 * qp_bin_power(fft->bins[k]) / (double)n;
    spectrum->n_points += (double)n;
}

void qp_flutter_spectrum_add(QpFlutterSpectrum *spectrum, const double *deviations, size_t n_points,
                             double point_rate_hz)
{
    g_autoptr(QpFft) fft = qp_fft_new(N_TRANSFORM);
    size_t n = MIN(n_points, N_RECORD), n_spare = n_points - n;
    size_t n_steps = (n_spare + N_RECORD / 2 - 1) / (N_RECORD / 2);
    for (size_t step = 0; step <= n_steps; step++)
        add_record(spectrum, fft, deviations + step * n_spare / MAX(n_steps, 1), n);
    spectrum->bin_hz = point_rate_hz / N_TRANSFORM;
    spectrum->n_longest = fmax(spectrum->n_longest, (double)n);
}

double qp_flutter_spectrum_percent(const QpFlutterSpectrum *spectrum, size_t bin)
{
    return sqrt(spectrum->sums[bin] / spectrum->n_points);
}

static size_t bins_in(const QpFlutterSpectrum *spectrum, double cycles)
{
    return (size_t)ceil(cycles * N_TRANSFORM / spectrum->n_longest);
}

static gboolean stands_out(const QpFlutterSpectrum *spectrum, size_t bin)
{
    size_t n_lobe = bins_in(spectrum, lobe_cycles);
    if (qp_peak_bin(spectrum->sums, bin - n_lobe, bin + n_lobe + 1) != bin)
        return FALSE;
    size_t n_side = bins_in(spectrum, surroundings_cycles), first = bin - MIN(bin, n_side);
    double typical = qp_median(spectrum->sums + first, 2 * n_side);
    return spectrum->sums[bin] > least_over_median * least_over_median * typical;
}

static QpFlutterRate crest(const QpFlutterSpectrum *spectrum, size_t bin)
{
    double below = log(qp_flutter_spectrum_percent(spectrum, bin - 1));
    double middle = log(qp_flutter_spectrum_percent(spectrum, bin));
    double above = log(qp_flutter_spectrum_percent(spectrum, bin + 1));
    double shift = (below - above) / (2 * (below - 2 * middle + above));
    return (QpFlutterRate){((double)bin + shift) * spectrum->bin_hz,
                           exp(middle - (below - above) * shift / 4)};
}

static void rank(QpFlutterRate rates[QP_N_FLUTTER_RATES], QpFlutterRate rate)
{
    for (size_t i = 0; i < QP_N_FLUTTER_RATES; i++)
        if (rate.percent > fmax(rates[i].percent, least_percent)) {
            QpFlutterRate weaker = rates[i];
            rates[i] = rate;
            rate = weaker;
        }
}

void qp_flutter_spectrum_rates(const QpFlutterSpectrum *spectrum,
                               QpFlutterRate rates[QP_N_FLUTTER_RATES])
{
    static const QpFlutterRate none = {NAN, NAN};
    for (size_t i = 0; i < QP_N_FLUTTER_RATES; i++)
        rates[i] = none;
    if (!spectrum)
        return;
    size_t top = (size_t)(QP_FLUTTER_TOP_RATE_HZ / spectrum->bin_hz) + 1;
    size_t n_side = bins_in(spectrum, surroundings_cycles);
    for (size_t bin = bins_in(spectrum, lobe_cycles);
         bin <= top && bin + 2 * n_side < QP_FLUTTER_BINS; bin++)
        if (stands_out(spectrum, bin))
            rank(rates, crest(spectrum, bin));
    for (size_t i = 1; i < QP_N_FLUTTER_RATES; i++)
        if (rates[i].percent < least_share_of_strongest * rates[0].percent)
            rates[i] = none;
}

/* Above a wobble in level and its lobe, and inside the flat part of the demodulator's filter. */
static const double lowest_hz = 80, highest_hz = 400;

/* Noise shakes a tone's amplitude as much as its phase, and a change of speed leaves the amplitude
 * alone. So the floor of the amplitude's spectrum is also the floor of the phase's. */
static void add_amplitudes(QpNoiseFloor *noise, QpPeriodogram *periodogram,
                           const QpFlutterPoint *points)
{
    double amplitudes[N_FLOOR_RECORD], mean;
    for (size_t i = 0; i < N_FLOOR_RECORD; i++)
        amplitudes[i] = points[i].amplitude;
    g_autofree QpPower *power = qp_periodogram_of(periodogram, amplitudes, &mean);
    for (size_t k = 0; k < QP_NOISE_FLOOR_BINS; k++)
        noise->sums[k] += power->bins[k] / (2 * power->bin_hz * mean * mean);
    noise->n_records++;
}

void qp_noise_floor_add(QpNoiseFloor *noise, const QpFlutterPoint *points, size_t n_points,
                        double point_rate_hz)
{
    g_autoptr(QpPeriodogram) periodogram = qp_periodogram_new(N_FLOOR_RECORD, point_rate_hz);
    for (size_t i = 0, n_good = 0; i < n_points; i++) {
        n_good = points[i].flags & QP_POINT_UNCOUNTED ? 0 : n_good + 1;
        if (n_good >= N_FLOOR_RECORD && n_good % (N_FLOOR_RECORD / 4) == 0)
            add_amplitudes(noise, periodogram, points + i + 1 - N_FLOOR_RECORD);
    }
}

double qp_noise_floor_deviation_hz(const QpNoiseFloor *noise, const QpBiquad *sections,
                                   unsigned n_sections, double point_rate_hz)
{
    size_t first = (size_t)(lowest_hz * N_FLOOR_RECORD / point_rate_hz);
    size_t end = (size_t)(highest_hz * N_FLOOR_RECORD / point_rate_hz);
    double radians2_per_hz = qp_median(noise->sums + first, end - first) / noise->n_records;
    double slice_hz = point_rate_hz / 4 / N_SLICES, sum = 0;
    for (int i = 0; i < N_SLICES; i++) {
        double hz = (i + 0.5) * slice_hz;
        double hz_per_radian = sin(M_PI * hz / point_rate_hz) * point_rate_hz / M_PI;
        sum += pow(hz_per_radian * qp_biquad_gain(sections, n_sections, hz, point_rate_hz), 2);
    }
    return sqrt(radians2_per_hz * sum * slice_hz);
}
