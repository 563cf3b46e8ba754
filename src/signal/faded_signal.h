/* A signal with a beginning and an end, and a ramp at each. */
#pragma once

#include "signal/signal.h"

typedef struct QpVoice QpVoice;

/**
 * `duration_s` includes the ramps. With 0 there is no end, unless the signal is a single burst.
 * Fails as qp_signal_new does.
 */
QpVoice *qp_voice_new(const QpSignalSettings *settings, double duration_s, unsigned rate_hz,
                      unsigned n_channels, GError **error);
void qp_voice_free(QpVoice *voice);

/** The same signal at another rate, for the time that would be left after a fade begun now. */
QpVoice *qp_voice_at_rate(const QpVoice *voice, unsigned rate_hz, GError **error);

unsigned qp_voice_rate_hz(const QpVoice *voice);
unsigned qp_voice_n_channels(const QpVoice *voice);

/** Brings the end forward to one ramp from now. */
void qp_voice_fade(QpVoice *voice);

/** Whether the last ramp has begun. */
gboolean qp_voice_is_fading(const QpVoice *voice);

/** As qp_signal_glide(), and false once the last ramp has begun. */
gboolean qp_voice_glide(QpVoice *voice, const QpSignalSettings *settings);

/** Fills the block as far as the voice goes, spare channels with zero. False at the end. */
gboolean qp_voice_render(QpVoice *voice, QpBlock *block);
