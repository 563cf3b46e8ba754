/* Captures made from formulae, for the tone analyser to read. */
#pragma once

#include "analysis/tone/analyser.h"
#include "base/error.h"
#include "dsp/decibels.h"
#include "support/suite.h"

typedef struct {
    unsigned rate_hz;
    size_t n_frames;
    double samples[];
} Capture;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Capture, g_free)

Capture *capture_silence(unsigned rate_hz, double seconds);
Capture *capture_tone(unsigned rate_hz, double seconds, double hz, double dbfs);

void capture_add(Capture *capture, double hz, double dbfs, double degrees);

/** Multiplies the samples between two times. */
void capture_scale(Capture *capture, double from_s, double to_s, double factor);

/** Seeded triangular dither, and rounding. It leaves a noise of a quarter of a step squared. */
void capture_dither(Capture *capture, int bits);

/** The level of that noise between 20 Hz and 20 kHz, or half the rate. */
double dither_dbfs(int bits, unsigned rate_hz);

void capture_lose_frame(Capture *capture, size_t frame);

QpToneReading capture_read(const Capture *capture);
QpToneReading capture_read_with(const Capture *capture, QpToneSettings settings);

/** Feeds the first of two captures, or both, from `from_s` to `to_s`. */
void capture_feed(QpToneAnalyser *analyser, Capture *left, Capture *right, double from_s,
                  double to_s);

/** The warnings, but for the one that every tone with no distortion gets. */
unsigned doubts(const QpToneReading *reading);
