/* Power spectra of sound, under a window whose leakage is below -200 dB. */
#pragma once

#include "analysis/spectrum/power_spectrum.h"
#include "dsp/window.h"

/** A tone lies within this many bins of its own. */
enum {
    QP_TONE_LOBE_BINS = 10
};

/** For reading only. */
typedef struct QpPeriodogram {
    QpFft *fft;
    double rate_hz;
    QpWindowFunction *window;
    unsigned n_steps; /* in the length of a record */
} QpPeriodogram;

/** For records of the quick size that is nearest to `n_record`, and no longer. */
QpPeriodogram *qp_periodogram_new(size_t n_record, double rate_hz);
void qp_periodogram_free(QpPeriodogram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpPeriodogram, qp_periodogram_free)

/** The same under another window, which leaks more. */
QpPeriodogram *qp_periodogram_new_under(QpWindowKind kind, size_t n_record, double rate_hz);

/** Makes `*self`, which may be NULL, one for these records. It is kept if the size is right. */
void qp_periodogram_renew(QpPeriodogram **self, size_t n_record, double rate_hz);

/** The spectrum of one record without its DC, which goes to `offset` if that is not NULL. */
QpPower *qp_periodogram_of(QpPeriodogram *self, const double *samples, double *offset);

/** The spectra of records that overlap enough to use every sample alike. They are centred. */
GPtrArray *qp_periodogram_series(QpPeriodogram *self, const double *samples, size_t n_frames);

/** The mean of the spectra from `first` to before `end` in a series. */
QpPower *qp_periodogram_mean(const GPtrArray *series, unsigned first, unsigned end);

/** The mean of the whole series, in constant memory. */
QpPower *qp_periodogram_average(QpPeriodogram *self, const double *samples, size_t n_frames);
