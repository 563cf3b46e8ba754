/* The mean and the highest of the spectra of overlapping records, without their DC. */
#pragma once

#include "analysis/spectrum/spectrum.h"
#include "dsp/block.h"

typedef struct QpAverager QpAverager;

/** Its first record begins at frame `origin` of the stream. */
QpAverager *qp_averager_new(QpSpectrumShape shape, double rate_hz, unsigned n_channels,
                            guint64 origin);
void qp_averager_free(QpAverager *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpAverager, qp_averager_free)

/**
 * Takes every record that has become whole. `held`, of any length, begins at frame `first` and
 * reaches back a record before the last call's end. The mean is of powers: plain up to
 * `n_averages`, and exponential from there; with 0 it stays plain. Until a whole record has come it
 * uses the longest that fits, and begins again at each doubling.
 */
void qp_averager_catch_up(QpAverager *self, const QpBlock *held, guint64 first,
                          unsigned n_averages);

/** A mean with a limit begins again with each record, up to the first from `frame` on. */
void qp_averager_mark_change(QpAverager *self, guint64 frame);

void qp_averager_forget_peaks(QpAverager *self);

/** A reference, to the same spectrum for as long as nothing changes. NULL before the first. */
QpSpectrum *qp_averager_spectrum(QpAverager *self);
