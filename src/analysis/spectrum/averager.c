/* The mean and the highest of the spectra of overlapping records. */
#include "analysis/spectrum/averager.h"

#include <string.h>

#include "analysis/tone/thirds.h"
#include "dsp/decibels.h"
#include "dsp/fft.h"

struct QpAverager {
    unsigned n_wanted;
    guint64 origin, next;
    QpFft *fft;
    QpTaper *taper;
    QpPower *power;     /* of one record */
    double *means;      /* each channel's points, and then as many peaks */
    QpSpectrum *latest; /* NULL if it is out of date */
    QpSpectrum *heading;
};

QpAverager *qp_averager_new(QpSpectrumShape shape, double rate_hz, unsigned n_channels,
                            guint64 origin)
{
    QpAverager *self = g_new(QpAverager, 1);
    *self = (QpAverager){shape.n_record, origin, .heading = g_new(QpSpectrum, 1)};
    shape.n_record = 0;
    *self->heading = (QpSpectrum){shape, rate_hz, .n_channels = n_channels};
    return self;
}

static void free_records(QpAverager *self)
{
    qp_fft_free(self->fft);
    g_free(self->taper);
    g_free(self->power);
    g_free(self->means);
}

void qp_averager_free(QpAverager *self)
{
    if (!self)
        return;
    free_records(self);
    qp_spectrum_unref(self->latest);
    g_free(self->heading);
    g_free(self);
}

static size_t n_values(const QpAverager *self)
{
    return self->heading->n_channels * self->heading->n_points;
}

static void begin(QpAverager *self, unsigned n_record)
{
    QpSpectrum *heading = self->heading;
    free_records(self);
    self->fft = qp_fft_new(n_record);
    self->taper = qp_taper_new(heading->shape.taper, n_record);
    heading->shape.n_record = n_record;
    heading->bin_hz = heading->rate_hz / n_record;
    heading->noise_hz = self->taper->noise_bins * heading->bin_hz;
    heading->scallop_db = self->taper->scallop_db;
    heading->n_averaged = 0;
    /* The highest band is the last one whose centre the rate can carry. */
    int top = qp_third_at(heading->rate_hz / 2);
    top -= qp_third_centre_hz(top) > heading->rate_hz / 2;
    heading->n_points =
        heading->shape.in_thirds ? (size_t)(top - QP_THIRD_20_HZ + 1) : n_record / 2;
    self->power = qp_power_new(self->fft->n_bins, heading->bin_hz,
                               qp_taper_types[heading->shape.taper].n_lobe);
    self->means = g_new0(double, 2 * n_values(self));
    self->next = self->origin;
}

/* Afterwards a sine on a bin has its power in that bin. */
static void transform(QpAverager *self, const double *samples)
{
    QpFft *fft = self->fft;
    const QpTaper *taper = self->taper;
    double mean = 0, scale = 4 / (taper->sum * taper->sum);
    for (size_t i = 0; i < fft->n_samples; i++)
        mean += samples[i] * taper->weights[i];
    mean /= taper->sum;
    for (size_t i = 0; i < fft->n_samples; i++)
        fft->samples[i] = (samples[i] - mean) * taper->weights[i];
    qp_fft_forward(fft);
    for (size_t k = 0; k < fft->n_bins; k++)
        self->power->bins[k] = scale * (creal(fft->bins[k]) * creal(fft->bins[k]) +
                                        cimag(fft->bins[k]) * cimag(fft->bins[k]));
}

static double third_power(const QpAverager *self, int band)
{
    double lobe_hz = (double)self->power->n_lobe * self->power->bin_hz;
    return qp_third_high_hz(band) - qp_third_low_hz(band) < lobe_hz
               ? NAN
               : qp_third_power(self->power, band) / self->taper->noise_bins;
}

static void accumulate(QpAverager *self, unsigned channel)
{
    const QpSpectrum *heading = self->heading;
    double *means = self->means + channel * heading->n_points, *peaks = means + n_values(self);
    double share = 1.0 / heading->n_averaged;
    for (size_t i = 0; i < heading->n_points; i++) {
        double power = heading->shape.in_thirds ? third_power(self, QP_THIRD_20_HZ + (int)i)
                                                : self->power->bins[i + 1];
        double mean = (1 - share) * means[i] + share * power;
        means[i] = mean < 1e-100 ? 0 : mean;
        peaks[i] = MAX(peaks[i], power);
    }
}

void qp_averager_catch_up(QpAverager *self, const QpBlock *held, guint64 first, unsigned n_averages)
{
    QpSpectrum *heading = self->heading;
    guint64 end = first + held->n_frames, n_heard = MIN(end - self->origin, self->n_wanted);
    if (n_heard < QP_LEAST_RECORD)
        return;
    if (n_heard >= 2 * heading->shape.n_record)
        begin(self, 1U << (g_bit_storage(n_heard) - 1));
    unsigned n_step = heading->shape.n_record / qp_taper_types[heading->shape.taper].n_steps;
    for (; self->next + heading->shape.n_record <= end; self->next += n_step) {
        heading->n_averaged = MIN(heading->n_averaged + 1, n_averages ? n_averages : G_MAXINT);
        for (unsigned c = 0; c < heading->n_channels; c++) {
            transform(self, held->channel[c] + (self->next - first));
            accumulate(self, c);
        }
        g_clear_pointer(&self->latest, qp_spectrum_unref);
    }
}

void qp_averager_forget_peaks(QpAverager *self)
{
    if (self->means)
        memcpy(self->means + n_values(self), self->means, n_values(self) * sizeof(double));
    g_clear_pointer(&self->latest, qp_spectrum_unref);
}

QpSpectrum *qp_averager_spectrum(QpAverager *self)
{
    if (!self->latest && self->means) {
        self->latest = qp_spectrum_new(self->heading);
        for (size_t i = 0; i < 2 * n_values(self); i++)
            self->latest->levels_dbfs[i] = qp_power_db(self->means[i]);
    }
    return qp_spectrum_ref(self->latest);
}
