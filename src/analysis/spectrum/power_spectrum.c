/* A power spectrum, and filters applied to it. */
#include "analysis/spectrum/power_spectrum.h"

#include <math.h>
#include <string.h>

#include "dsp/statistics.h"

typedef struct {
    size_t first, end;
} Bins;

QpPower *qp_power_new(size_t n_bins, double bin_hz, size_t n_lobe)
{
    QpPower *power = g_malloc0(sizeof *power + n_bins * sizeof(double));
    *power = (QpPower){bin_hz, n_lobe, n_bins};
    return power;
}

QpPower *qp_power_copy(const QpPower *power)
{
    return g_memdup2(power, sizeof *power + power->n_bins * sizeof(double));
}

/* The bins nearest to these frequencies, and `n_more` beyond each. */
static Bins bins_between(const QpPower *power, double low_hz, double high_hz, size_t n_more)
{
    double first = round(low_hz / power->bin_hz) - (double)n_more;
    double end = round(high_hz / power->bin_hz) + (double)n_more + 1;
    return (Bins){(size_t)CLAMP(first, 0, (double)power->n_bins),
                  (size_t)CLAMP(end, 0, (double)power->n_bins)};
}

double qp_power_band(const QpPower *power, double low_hz, double high_hz, QpWeighting weighting)
{
    Bins bins = bins_between(power, low_hz, high_hz, 0);
    double low = low_hz / power->bin_hz, high = high_hz / power->bin_hz, sum = 0;
    for (size_t k = bins.first; k < bins.end; k++) {
        double share = MIN(high, (double)k + 0.5) - MAX(low, (double)k - 0.5);
        double gain = weighting ? qp_weighting_gain(weighting, (double)k * power->bin_hz) : 1;
        sum += MAX(share, 0) * gain * gain * power->bins[k];
    }
    return sum;
}

QpLobe qp_power_lobe(const QpPower *power, double hz)
{
    Bins bins = bins_between(power, hz, hz, power->n_lobe);
    double sum = 0, moment = 0;
    for (size_t k = bins.first; k < bins.end; k++) {
        sum += power->bins[k];
        moment += power->bins[k] * ((double)k * power->bin_hz - hz);
    }
    return (QpLobe){sum > 0 ? hz + moment / sum : hz, sum};
}

size_t qp_peak_bin(const double *powers, size_t first, size_t end)
{
    size_t peak = first;
    double highest = -1;
    for (size_t k = first; k < end; k++)
        if (powers[k] > highest)
            highest = powers[peak = k];
    return peak;
}

QpLobe qp_power_strongest(const QpPower *power, double low_hz, double high_hz)
{
    Bins bins = bins_between(power, low_hz, high_hz, 0);
    if (bins.first >= bins.end)
        return (QpLobe){NAN, 0};
    return qp_power_lobe(power,
                         (double)qp_peak_bin(power->bins, bins.first, bins.end) * power->bin_hz);
}

double qp_power_lobe_noise(const QpPower *power, double hz)
{
    Bins bins = bins_between(power, hz, hz, 10 * power->n_lobe);
    g_autofree double *around = g_new(double, bins.end - bins.first + 1);
    size_t n = 0;
    for (size_t k = bins.first; k < bins.end; k++)
        if (power->bins[k] > 0)
            around[n++] = power->bins[k];
    return n > 0 ? qp_median(around, n) * (double)(2 * power->n_lobe + 1) : 0;
}

QpLobe qp_power_remove(QpPower *power, double hz)
{
    QpLobe lobe = qp_power_lobe(power, hz);
    Bins bins = bins_between(power, hz, hz, power->n_lobe);
    memset(power->bins + bins.first, 0, (bins.end - bins.first) * sizeof(double));
    return lobe;
}

void qp_power_notch(QpPower *power, double hz, double q)
{
    qp_power_remove(power, hz);
    for (size_t k = 1; k < power->n_bins; k++) {
        double ratio = (double)k * power->bin_hz / hz, detuning = q * (ratio - 1 / ratio);
        power->bins[k] *= detuning * detuning / (1 + detuning * detuning);
    }
}
