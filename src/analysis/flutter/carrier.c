/* Finds the tone whose speed is to be measured. */
#include "analysis/flutter/carrier.h"

#include <math.h>

#include "analysis/flutter/point.h"

/* The demodulator needs the tone 12 dB above whatever else lies in its pass band. Hum and rumble
 * may be of any size, but a harmonic of some lower tone is no carrier. */
static const double pass_hz = 700, least_share_near = 0.94;
static const double above_hum_hz = 300, least_share = 0.3;
static const double faintest_power = 1e-9;

double qp_carrier_find(QpPeriodogram *periodogram, const double *samples)
{
    g_autofree QpPower *power = qp_periodogram_of(periodogram, samples, NULL);
    double top_hz = (double)(power->n_bins - 1) * power->bin_hz - pass_hz / 2;
    QpLobe tone =
        qp_power_strongest(power, QP_FLUTTER_LOWEST_HZ, fmin(QP_FLUTTER_HIGHEST_HZ, top_hz));
    double near = qp_power_band(power, tone.hz - pass_hz, tone.hz + pass_hz, QP_WEIGHTING_NONE);
    double all = qp_power_band(power, above_hum_hz, QP_DEFAULT_BAND_EDGE_HZ, QP_WEIGHTING_NONE);
    gboolean is_carrier = tone.power > faintest_power && tone.power > least_share_near * near &&
                          tone.power > least_share * all;
    return is_carrier && tone.hz >= QP_FLUTTER_LOWEST_HZ && tone.hz <= QP_FLUTTER_HIGHEST_HZ
               ? tone.hz
               : NAN;
}
