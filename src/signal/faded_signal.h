/* A signal with a beginning and an end, and a ramp at each. */
#pragma once

#include "signal/signal.h"

typedef struct QpFadedSignal QpFadedSignal;

/**
 * `duration_s` includes the ramps. With 0 there is no end, unless the signal is a single burst.
 * Fails as qp_signal_new does.
 */
QpFadedSignal *qp_faded_signal_new(const QpSignalSettings *settings, double duration_s,
                                   unsigned rate_hz, unsigned n_channels, GError **error);
void qp_faded_signal_free(QpFadedSignal *faded);

/** The same signal at another rate, for the time that would be left after a fade begun now. */
QpFadedSignal *qp_faded_signal_at_rate(const QpFadedSignal *faded, unsigned rate_hz,
                                       GError **error);

unsigned qp_faded_signal_rate_hz(const QpFadedSignal *faded);

/** Brings the end forward to one ramp from now. */
void qp_faded_signal_fade(QpFadedSignal *faded);

/** Whether the last ramp has begun. */
gboolean qp_faded_signal_is_fading(const QpFadedSignal *faded);

/** As qp_signal_glide(), and false for another number of channels. */
gboolean qp_faded_signal_glide(QpFadedSignal *faded, const QpSignalSettings *settings,
                               unsigned n_channels);

/** Fills the block as far as the signal goes, spare channels with zero. False at the end. */
gboolean qp_faded_signal_render(QpFadedSignal *faded, QpBlock *block);
