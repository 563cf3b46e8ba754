/* A few cycles of each channel that stand still, and what is left of them without their tones. */
#pragma once

#include "analysis/tone/reading.h"
#include "dsp/block.h"

/** Full scale is 1. The points are interpolated between the samples. */
typedef struct {
    double span_s;          /* a round time from the trigger, which the points cover */
    double first_s, step_s; /* the trigger is at 0 */
    int trigger;            /* the channel; -1 if nothing rises through its mean */
    unsigned n_channels;
    size_t n_points;
    double values[];
} QpWaveform;

/**
 * Taken from near the end of `held`, of any length; NULL if that is too short. The trigger is the
 * rising zero of the first tone in `readings`, or without one, of the largest signal. Free it with
 * g_free().
 */
QpWaveform *qp_waveform_new(const QpBlock *held, double rate_hz, const QpToneReading *readings);

const double *qp_waveform_signal(const QpWaveform *waveform, unsigned channel);

/** Wideband, without the DC and the tone or tones. NAN throughout if there is no tone. */
const double *qp_waveform_residual(const QpWaveform *waveform, unsigned channel);
