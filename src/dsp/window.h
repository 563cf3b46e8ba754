/* Every window function, and the table of those that a spectrum may be taken under. */
#pragma once

#include <math.h>

#include "dsp/fft.h"

/** `place` runs from 0 to 1 across the window, which is 1 in its middle. */
static inline double qp_hann(double place)
{
    double root = sin(M_PI * place);
    return root * root;
}

/** The weight of one among `n` samples. */
static inline double qp_hann_at(size_t index, size_t n)
{
    return qp_hann(((double)index + 0.5) / (double)n);
}

/** The same to the fourth power, for long records. `*arc` begins as qp_hann4_start(), and turns
 * by the square of that for each sample. */
static inline double qp_hann4_next(double complex *arc, double complex start)
{
    double hann = cimag(*arc) * cimag(*arc);
    *arc *= start * start;
    return hann * hann * hann * hann;
}

static inline double complex qp_hann4_start(size_t n)
{
    return cexp(M_PI_2 * I / (double)n);
}

/** A bin of a plain transform as it would be under a squared Hann window, and 16 times as large.
 * It reads two bins to each side. */
static inline double complex qp_hann2_bin(const double complex *bin)
{
    return 6 * bin[0] - 4 * (bin[-1] + bin[1]) + bin[-2] + bin[2];
}

/** The gain of a Hann window for a tone that is less than one bin off. */
static inline double qp_hann_response(double bins)
{
    return (bins != 0 ? sin(M_PI * bins) / (M_PI * bins) : 1) / (1 - bins * bins);
}

/** `place` runs from -1 to +1 across the window. The centre is 1, and outside it is 0. */
double qp_kaiser(double place, double beta);

/** sin(pi x) / (pi x) under a Kaiser window that reaches `half_width` to either side. */
double qp_kaiser_sinc(double x, double half_width, double beta);

/** The mean under a squared Hann window, to which four cycles of a tone add next to nothing. */
double qp_windowed_mean(const double *samples, size_t n_frames);

/** The power without DC, relative to a full-scale sine, under the window (1 - x²)³. */
double qp_windowed_power(const double *samples, size_t n_frames);

typedef enum {
    QP_WINDOW_KAISER,
    QP_WINDOW_BLACKMAN_HARRIS,
    QP_WINDOW_HANN,
    QP_WINDOW_FLAT_TOP,
    QP_WINDOW_RECTANGULAR,
    QP_N_WINDOWS,
} QpWindowKind;

typedef struct {
    const char *id;
    const char *name; /* for gettext */
    unsigned n_lobe;  /* the main lobe reaches this many bins to each side */
    unsigned n_steps; /* records must start this often in one length to use every sample alike */
    double beta;      /* of a Kaiser window; 0 for a sum of cosines */
    double cosines[5];
} QpWindowType;

extern const QpWindowType qp_window_types[QP_N_WINDOWS];

/** A window of one length. */
typedef struct {
    double sum;
    double noise_bins; /* the equivalent noise bandwidth */
    double scallop_db; /* how low a tone reads midway between two bins */
    double weights[];
} QpWindowFunction;

/** `n_frames` is even. Free it with g_free(). */
QpWindowFunction *qp_window_function_new(QpWindowKind kind, size_t n_frames);

/** Transforms a record of that length under the window, without its DC, which it returns. */
double qp_window_function_transform(const QpWindowFunction *window, const double *samples,
                                    QpFft *fft);
