/* The filters and the quasi-peak detector of IEC 386. */
#include "analysis/flutter/filters.h"

#include "dsp/capacitor.h"
#include "dsp/decibels.h"

/* Six poles here lose 0.01 dB at 200 Hz. */
static const double band_hz = 320;
static const double wow_edge_hz = 6, reference_hz = 4;

/* A minimax fit to Table I, as it is seen through the demodulator: within 0.33 dB. */
static const double resonance_hz = 0.4471, resonance_q = 0.648;
static const double rising_hz = 1.454, falling_hz[2] = {9.137, 62.70}, zero_hz = 44.88;

/* A minimax fit to the pulses of §4.2.1 and the return between them: 51 % of their tolerance. */
static const double attack_s = 23.51e-3, release_s = 515.6e-3, smoothing_s = 155.4e-3;

double qp_flutter_needle_step(QpFlutterNeedle *needle, double deviation)
{
    needle->above =
        qp_flush_denormal(qp_charged(needle->above, needle->keep, needle->attack, deviation));
    needle->below =
        qp_flush_denormal(qp_charged(needle->below, needle->keep, needle->attack, -deviation));
    needle->needle = qp_flush_denormal(
        needle->needle + needle->smoothing * (needle->above + needle->below - needle->needle));
    return needle->calibration * needle->needle;
}

QpFlutterNeedle qp_flutter_needle(double point_rate_hz)
{
    QpFlutterNeedle needle = {exp(-1 / (release_s * point_rate_hz)),
                              -expm1(-1 / (attack_s * point_rate_hz)),
                              -expm1(-1 / (smoothing_s * point_rate_hz)), .calibration = 1};
    QpFlutterNeedle trial = needle;
    double highest = 0;
    for (int i = 0; i < 2 * point_rate_hz; i++)
        highest =
            fmax(highest,
                 qp_flutter_needle_step(&trial, sin(2 * M_PI * reference_hz * i / point_rate_hz)));
    needle.calibration = 1 / highest;
    return needle;
}

/* The bilinear transform of one quadratic in f over another, each from its highest power down. */
static QpBiquad bilinear(const double top[3], const double bottom[3], double rate_hz)
{
    double k = rate_hz / M_PI, a0 = (bottom[0] * k + bottom[1]) * k + bottom[2];
    return (QpBiquad){((top[0] * k + top[1]) * k + top[2]) / a0, 2 * (top[2] - top[0] * k * k) / a0,
                      ((top[0] * k - top[1]) * k + top[2]) / a0,
                      2 * (bottom[2] - bottom[0] * k * k) / a0,
                      ((bottom[0] * k - bottom[1]) * k + bottom[2]) / a0};
}

static void design_weighting(QpBiquad sections[3], double rate_hz)
{
    sections[0] =
        bilinear((double[]){1, 0, 0},
                 (double[]){1, resonance_hz / resonance_q, resonance_hz * resonance_hz}, rate_hz);
    sections[1] =
        bilinear((double[]){1, zero_hz, 0},
                 (double[]){1, rising_hz + falling_hz[0], rising_hz * falling_hz[0]}, rate_hz);
    double k = rate_hz / M_PI;
    sections[2] = (QpBiquad){.b0 = 1, .b1 = 1, .a1 = (falling_hz[1] - k) / (falling_hz[1] + k)};
    sections[2].b0 = sections[2].b1 = 1 / qp_biquad_gain(sections, 3, reference_hz, rate_hz);
}

QpFlutterFilters qp_flutter_filters(double point_rate_hz)
{
    QpFlutterFilters filters = {.needle = qp_flutter_needle(point_rate_hz)};
    qp_biquad_butterworth(filters.band.sections, 3, band_hz, point_rate_hz);
    qp_biquad_butterworth(filters.wow.sections, 3, wow_edge_hz, point_rate_hz);
    qp_biquad_butterworth_high(filters.flutter.sections, 3, wow_edge_hz, point_rate_hz);
    design_weighting(filters.weighting.sections, point_rate_hz);
    return filters;
}

static double filter(QpFlutterFilter *filter, double value)
{
    for (int i = 0; i < 3; i++)
        value = qp_biquad_step(&filter->sections[i], &filter->states[i], value);
    qp_biquad_flush_denormals(filter->states, 3);
    return value;
}

void qp_flutter_filters_step(QpFlutterFilters *filters, double deviation, QpFlutterPoint *point)
{
    double speed = filter(&filters->band, deviation), weighted = filter(&filters->weighting, speed);
    point->speed = (float)speed;
    point->wow = (float)filter(&filters->wow, speed);
    point->flutter = (float)filter(&filters->flutter, speed);
    point->weighted = (float)weighted;
    point->quasi_peak = (float)qp_flutter_needle_step(&filters->needle, weighted);
}
