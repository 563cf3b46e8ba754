/* The mean and the highest of the spectra of overlapping records. */
#include "analysis/spectrum/averager.h"

#include <string.h>

#include "analysis/spectrum/periodogram.h"
#include "analysis/spectrum/third_octave.h"
#include "dsp/decibels.h"

struct QpAverager {
    unsigned n_wanted;
    guint64 origin, next;
    guint64 changed; /* a record that begins before this frame stands alone */
    QpPeriodogram *periodogram;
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
    qp_periodogram_free(self->periodogram);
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
    self->periodogram = qp_periodogram_new_under(heading->shape.window, n_record, heading->rate_hz);
    const QpWindowFunction *window = self->periodogram->window;
    heading->shape.n_record = n_record;
    heading->bin_hz = heading->rate_hz / n_record;
    heading->noise_hz = window->noise_bins * heading->bin_hz;
    heading->scallop_db = window->scallop_db;
    heading->n_averaged = 0;
    int top = qp_third_below(heading->rate_hz / 2);
    heading->n_points =
        heading->shape.in_thirds ? (size_t)(top - QP_THIRD_20_HZ + 1) : n_record / 2;
    self->means = g_new0(double, 2 * n_values(self));
    self->next = self->origin;
}

static double third_power(const QpPower *record, int band)
{
    double lobe_hz = (double)record->n_lobe * record->bin_hz;
    return qp_third_high_hz(band) - qp_third_low_hz(band) < lobe_hz ? NAN
                                                                    : qp_third_power(record, band);
}

/* A bin is scaled so that a sine on it has its whole power there. */
static void accumulate(QpAverager *self, unsigned channel, const double *samples)
{
    const QpSpectrum *heading = self->heading;
    g_autofree QpPower *record = qp_periodogram_of(self->periodogram, samples, NULL);
    double *means = self->means + channel * heading->n_points, *peaks = means + n_values(self);
    double share = 1.0 / heading->n_averaged, noise_bins = heading->noise_hz / heading->bin_hz;
    for (size_t i = 0; i < heading->n_points; i++) {
        double power = heading->shape.in_thirds ? third_power(record, QP_THIRD_20_HZ + (int)i)
                                                : noise_bins * record->bins[i + 1];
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
    unsigned n_step = heading->shape.n_record / qp_window_types[heading->shape.window].n_steps;
    for (; self->next + heading->shape.n_record <= end; self->next += n_step) {
        if (self->next < self->changed + n_step && n_averages > 0)
            heading->n_averaged = 0;
        heading->n_averaged = MIN(heading->n_averaged + 1, n_averages ? n_averages : G_MAXINT);
        for (unsigned c = 0; c < heading->n_channels; c++)
            accumulate(self, c, held->channel[c] + (self->next - first));
        g_clear_pointer(&self->latest, qp_spectrum_unref);
    }
}

void qp_averager_mark_change(QpAverager *self, guint64 frame)
{
    self->changed = frame;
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
