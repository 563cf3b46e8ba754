/* The table of windows for the spectrum. */
#pragma once

#include "dsp/fft.h"

typedef enum {
    QP_TAPER_KAISER,
    QP_TAPER_BLACKMAN_HARRIS,
    QP_TAPER_HANN,
    QP_TAPER_FLAT_TOP,
    QP_TAPER_RECTANGULAR,
    QP_N_TAPERS,
} QpTaperKind;

typedef struct {
    const char *id;
    const char *name; /* for gettext */
    unsigned n_lobe;  /* the main lobe reaches this many bins to each side */
    unsigned n_steps; /* records must start this often in one length to use every sample alike */
    double beta;      /* of a Kaiser window; 0 for a sum of cosines */
    double cosines[5];
} QpTaperType;

extern const QpTaperType qp_taper_types[QP_N_TAPERS];

/** A window of one length. */
typedef struct {
    double sum;
    double noise_bins; /* the equivalent noise bandwidth */
    double scallop_db; /* how low a tone reads midway between two bins */
    double weights[];
} QpTaper;

/** `n_frames` is even. Free it with g_free(). */
QpTaper *qp_taper_new(QpTaperKind kind, size_t n_frames);

/** Transforms a record of that length under the window, without its DC, which it returns. */
double qp_taper_transform(const QpTaper *taper, const double *samples, QpFft *fft);
