/* A test signal being made. What it gives never depends on the size of the blocks. */
#pragma once

#include "dsp/block.h"
#include "signal/types.h"

typedef struct QpSignal QpSignal;

/** Fails if the signal would clip, or cannot be carried at this rate on these channels. */
QpSignal *qp_signal_new(const QpSignalSettings *settings, unsigned rate_hz, unsigned n_channels,
                        GError **error);
void qp_signal_free(QpSignal *signal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpSignal, qp_signal_free)

/** The highest that its samples reach, before dither. -INFINITY for silence. */
double qp_signal_peak_dbfs(const QpSignal *signal);

/** The frames after which a pattern repeats or a single burst is over; 0 for a steady signal. */
guint64 qp_signal_cycle_frames(const QpSignal *signal);

/** Whether only silence follows the first cycle. */
gboolean qp_signal_is_single(const QpSignal *signal);

/**
 * If the settings differ only in levels, muting and polarity, and would not clip, the signal glides
 * to them in 20 ms and keeps its phase. Otherwise nothing changes and the result is false.
 */
gboolean qp_signal_glide(QpSignal *signal, const QpSignalSettings *settings);

/** Fills the block with the next `n_frames`, at most QP_BLOCK_FRAMES. */
void qp_signal_render(QpSignal *signal, QpBlock *block, size_t n_frames);
