/*
 * A power spectrum, and the filters of IEC 61606-3 §5.6.3.2 applied to it. Powers are relative to
 * a full-scale sine, so qp_power_db() of a sum of bins is its level in dBFS.
 */
#pragma once

#include <glib.h>

#include "dsp/weighting.h"

#define QP_LOWEST_BAND_HZ 20.0
#define QP_DEFAULT_BAND_EDGE_HZ 20000.0

typedef struct {
    double bin_hz;
    size_t n_lobe; /* a tone lies within this many bins of its own */
    size_t n_bins;
    double bins[];
} QpPower;

/** What a window-width band-pass filter lets through. */
typedef struct {
    double hz; /* the centroid */
    double power;
} QpLobe;

/** Zeros. Free it, and a copy, with g_free(). */
QpPower *qp_power_new(size_t n_bins, double bin_hz, size_t n_lobe);
QpPower *qp_power_copy(const QpPower *power);

/** A bin that an edge cuts counts in part. The band may reach beyond half the rate. */
double qp_power_band(const QpPower *power, double low_hz, double high_hz, QpWeighting weighting);

QpLobe qp_power_lobe(const QpPower *power, double hz);

/** The highest of `powers` from `first` to before `end`, and of equals the first. */
size_t qp_peak_bin(const double *powers, size_t first, size_t end);

/** The lobe around the highest bin in a band. Its power is 0 if the band is empty. */
QpLobe qp_power_strongest(const QpPower *power, double low_hz, double high_hz);

/** What noise alone would put in the lobe at `hz`, from the median of the bins around it. */
double qp_power_lobe_noise(const QpPower *power, double hz);

/** The window-width notch. It returns what it took out. */
QpLobe qp_power_remove(QpPower *power, double hz);

/** A second-order band-reject filter. */
void qp_power_notch(QpPower *power, double hz, double q);
