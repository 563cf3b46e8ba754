/* Reads one part of a capture, which is taken as it is. */
#pragma once

#include "analysis/dropout/detector.h"
#include "analysis/tone/reading.h"

/** A lobe of a record is 15 Hz wide, so the harmonics of 20 Hz stay apart. */
#define QP_RECORD_S (4.0 / 3)
/** A part of less is `short`. */
#define QP_SHORT_PART_S 0.4
/** As qp_tone_wander() gives it: a poor deck has the first, and none has more than the second. */
#define QP_POOR_WANDER 0.002
#define QP_MOST_WANDER 0.01

typedef struct {
    const double *samples;
    double rate_hz;
    const QpToneSettings *settings;
} QpToneInput;

static inline QpToneCapture qp_tone_in(const QpToneInput *input, QpPart part, double hz)
{
    return (QpToneCapture){input->samples + part.first, part.n_frames, hz, input->rate_hz};
}

/** Returns whether it found a signal that is held: one that keeps within 1 dB throughout. */
gboolean qp_tone_read_part(QpToneReading *reading, const QpToneInput *input, QpPart part);

/** Reads only the r.m.s. meters, from records of at most `n_record` frames. */
void qp_tone_read_meters(QpToneReading *reading, const QpToneInput *input, QpPart part,
                         size_t n_record);
