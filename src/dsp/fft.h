/* Fourier transforms of real records. Any thread may make one; one thread at a time may use it. */
#pragma once

#include <complex.h>
#include <glib.h>

typedef struct {
    size_t n_samples;
    size_t n_bins; /* from DC to half the rate */
    double *samples;
    double complex *bins;
    void *plans[2];
} QpFft;

/** Both arrays begin as zeros. */
QpFft *qp_fft_new(size_t n_samples);
void qp_fft_free(QpFft *fft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpFft, qp_fft_free)

/** From `samples`, which it keeps, to `bins`. A cosine of amplitude 1 gives `n_samples` / 2. */
void qp_fft_forward(QpFft *fft);

/** From `bins`, which it overwrites, to `samples`. There and back multiplies by `n_samples`. */
void qp_fft_inverse(QpFft *fft);

/** The square of a bin's magnitude. */
static inline double qp_bin_power(double complex bin)
{
    return creal(bin) * creal(bin) + cimag(bin) * cimag(bin);
}

/** The largest size up to `most` that transforms quickly: an even product of 2, 3 and 5. */
size_t qp_fft_size_within(size_t most);
