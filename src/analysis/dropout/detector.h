/* Finds dropouts in a tone: frames that were lost, repeated or corrupted. */
#pragma once

#include <glib.h>

typedef struct {
    const double *samples;
    size_t n_frames;
    double hz, rate_hz;
} QpToneCapture;

/** A part of a capture. */
typedef struct {
    size_t first, n_frames;
    unsigned warnings; /* QpWarning bits, for what ended it */
} QpPart;

/**
 * The longest part of a steady tone in which every sample follows from its neighbours, with the
 * warning `dropout` if there was another. A dropout that is small beside the noise does not show.
 */
QpPart qp_part_by_residual(const double *samples, size_t n_frames, double rate_hz);

/**
 * The same for steps in the phase of a tone; all of it if there is none. This sees a lost
 * frame that noise or clipping hides from the residual, as at the crest of a low tone.
 */
QpPart qp_part_by_phase(QpToneCapture tone);

/**
 * Whether there are five or more dropouts in a second, each at least `least_share` of the crest.
 * Distortion that comes back in each cycle is none. Beside a second tone, only large ones show.
 */
gboolean qp_tone_has_repeated_dropouts(QpToneCapture capture, double least_share);

/**
 * These two say whether one or two tones have no dropout of any kind that their search sees, but
 * pass a codec's errors. They scale the search to a capture of any length. `second_hz` may be 0.
 */
gboolean qp_tone_is_continuous(QpToneCapture tone, double second_hz);
gboolean qp_tone_keeps_phase(QpToneCapture tone);

typedef enum {
    QP_GAP_NONE,
    QP_GAP_AT_EDGE, /* of the capture, where a gate or a mute may be at work */
    QP_GAP_INSIDE,
} QpGap;

/** Where samples that otherwise keep changing stand still once or twice. This needs no tone. */
QpGap qp_gap_find(const double *samples, size_t n_frames);
