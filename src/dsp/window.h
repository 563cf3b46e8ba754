/* The table of windows for the spectrum. */
#pragma once

#include "dsp/fft.h"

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
