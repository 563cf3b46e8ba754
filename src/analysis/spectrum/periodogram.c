/* Power spectra of sound. */
#include "analysis/spectrum/periodogram.h"

#include <math.h>

QpPeriodogram *qp_periodogram_new_under(QpWindowKind kind, size_t n_record, double rate_hz)
{
    size_t n = qp_fft_size_within(n_record);
    QpPeriodogram *self = g_new(QpPeriodogram, 1);
    *self = (QpPeriodogram){qp_fft_new(n), rate_hz, qp_window_function_new(kind, n),
                            qp_window_types[kind].n_steps};
    return self;
}

/* Its main lobe reaches 8.3 bins, which leaves a tone room to wander within QP_TONE_LOBE_BINS. */
QpPeriodogram *qp_periodogram_new(size_t n_record, double rate_hz)
{
    return qp_periodogram_new_under(QP_WINDOW_KAISER, n_record, rate_hz);
}

void qp_periodogram_free(QpPeriodogram *self)
{
    if (!self)
        return;
    qp_fft_free(self->fft);
    g_free(self->window);
    g_free(self);
}

void qp_periodogram_renew(QpPeriodogram **self, size_t n_record, double rate_hz)
{
    if (*self && (*self)->fft->n_samples == qp_fft_size_within(n_record)) {
        (*self)->rate_hz = rate_hz;
        return;
    }
    qp_periodogram_free(*self);
    *self = qp_periodogram_new(n_record, rate_hz);
}

QpPower *qp_periodogram_of(QpPeriodogram *self, const double *samples, double *offset)
{
    QpFft *fft = self->fft;
    const QpWindowFunction *window = self->window;
    double mean = qp_window_function_transform(window, samples, fft), n = (double)fft->n_samples;
    QpPower *power = qp_power_new(fft->n_bins, self->rate_hz / n, QP_TONE_LOBE_BINS);
    double scale = 4 / (window->noise_bins * window->sum * window->sum);
    for (size_t k = 0; k < fft->n_bins; k++)
        power->bins[k] = scale * qp_bin_power(fft->bins[k]);
    power->bins[fft->n_bins - 1] /= 2;
    if (offset)
        *offset = mean;
    return power;
}

GPtrArray *qp_periodogram_series(QpPeriodogram *self, const double *samples, size_t n_frames)
{
    GPtrArray *series = g_ptr_array_new_with_free_func(g_free);
    size_t n_spare = n_frames - self->fft->n_samples;
    size_t n_step = MAX(1, self->fft->n_samples / self->n_steps);
    for (size_t first = n_spare % n_step / 2; first <= n_spare; first += n_step)
        g_ptr_array_add(series, qp_periodogram_of(self, samples + first, NULL));
    return series;
}

QpPower *qp_periodogram_mean(const GPtrArray *series, unsigned first, unsigned end)
{
    const QpPower *one = series->pdata[first];
    QpPower *mean = qp_power_new(one->n_bins, one->bin_hz, one->n_lobe);
    for (unsigned i = first; i < end; i++)
        for (size_t k = 0; k < mean->n_bins; k++)
            mean->bins[k] += ((const QpPower *)series->pdata[i])->bins[k] / (end - first);
    return mean;
}

QpPower *qp_periodogram_average(QpPeriodogram *self, const double *samples, size_t n_frames)
{
    size_t n_spare = n_frames - self->fft->n_samples;
    size_t n_records =
        1 + (size_t)round((double)n_spare * self->n_steps / (double)self->fft->n_samples);
    QpPower *mean = qp_periodogram_of(self, samples + (n_records == 1 ? n_spare / 2 : 0), NULL);
    for (size_t i = 1; i < n_records; i++) {
        g_autofree QpPower *one =
            qp_periodogram_of(self, samples + i * n_spare / (n_records - 1), NULL);
        for (size_t k = 0; k < mean->n_bins; k++)
            mean->bins[k] += (one->bins[k] - mean->bins[k]) / (double)(i + 1);
    }
    return mean;
}
