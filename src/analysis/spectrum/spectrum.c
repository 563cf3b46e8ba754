/* A finished spectrum of each channel. */
#include "analysis/spectrum/spectrum.h"

#include "analysis/spectrum/third_octave.h"
#include "dsp/decibels.h"

QpSpectrum *qp_spectrum_ref(QpSpectrum *spectrum)
{
    return spectrum ? g_atomic_rc_box_acquire(spectrum) : NULL;
}

void qp_spectrum_unref(QpSpectrum *spectrum)
{
    if (spectrum)
        g_atomic_rc_box_release(spectrum);
}

double qp_spectrum_hz(const QpSpectrum *spectrum, size_t point)
{
    return spectrum->shape.in_thirds ? qp_third_centre_hz(QP_THIRD_20_HZ + (int)point)
                                     : (double)(point + 1) * spectrum->bin_hz;
}

const double *qp_spectrum_levels(const QpSpectrum *spectrum, QpSpectrumKind kind, unsigned channel)
{
    return spectrum->levels_dbfs + (kind * spectrum->n_channels + channel) * spectrum->n_points;
}

double *qp_spectrum_scaled(const QpSpectrum *spectrum, QpSpectrumKind kind, unsigned channel,
                           double offset_db, gboolean per_hz)
{
    const double *levels = qp_spectrum_levels(spectrum, kind, channel);
    double *scaled = g_new(double, spectrum->n_points);
    gboolean in_thirds = spectrum->shape.in_thirds;
    offset_db -= per_hz && !in_thirds ? qp_power_db(spectrum->noise_hz) : 0;
    for (size_t i = 0; i < spectrum->n_points; i++)
        scaled[i] = levels[i] + offset_db;
    for (size_t i = 0; per_hz && in_thirds && i < spectrum->n_points; i++)
        scaled[i] -= qp_power_db(qp_third_width_hz(QP_THIRD_20_HZ + (int)i));
    return scaled;
}
