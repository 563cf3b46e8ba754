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

/** What a test knows of the tone that it played. */
typedef struct {
    double second_hz;   /* of another tone beside it, or 0 */
    gboolean is_rough;  /* clipping or a coarse quantiser may be at work, so only its phase tells */
    const double *idle; /* what came back with no tone, whose buzz is no dropout */
    size_t n_idle;
} QpToneContext;

/** All of those searches, scaled to a capture of any length. A codec's errors pass. */
gboolean qp_tone_has_dropout(QpToneCapture tone, const QpToneContext *context);

typedef enum {
    QP_GAP_NONE,
    QP_GAP_AT_EDGE, /* of the capture, where a gate or a mute may be at work */
    QP_GAP_INSIDE,
} QpGap;

/** Where samples that otherwise keep changing stand still once or twice. This needs no tone. */
QpGap qp_gap_find(const double *samples, size_t n_frames);
