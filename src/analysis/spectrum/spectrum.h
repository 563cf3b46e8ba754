/* A finished spectrum of each channel. It never changes, so threads may share it. */
#pragma once

#include "dsp/window.h"

enum {
    QP_LEAST_RECORD = 1 << 10,
    QP_MOST_RECORD = 1 << 20
};

typedef struct {
    unsigned n_record; /* a power of two between those above */
    QpWindowKind window;
    gboolean in_thirds; /* third octaves from 20 Hz, in place of bins */
} QpSpectrumShape;

typedef struct {
    QpSpectrumShape shape; /* with a shorter record than was wanted, if there is too little audio */
    double rate_hz, bin_hz;
    double noise_hz;   /* a bin's equivalent noise bandwidth */
    double scallop_db; /* how low a tone between two bins can read */
    unsigned n_averaged;
    unsigned n_channels;
    size_t n_points; /* bins from the first above DC, or bands */
    double levels_dbfs[];
} QpSpectrum;

typedef enum {
    QP_SPECTRUM_MEAN,
    QP_SPECTRUM_PEAK,
} QpSpectrumKind;

/** Both take NULL. */
QpSpectrum *qp_spectrum_ref(QpSpectrum *spectrum);
void qp_spectrum_unref(QpSpectrum *spectrum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpSpectrum, qp_spectrum_unref)

double qp_spectrum_hz(const QpSpectrum *spectrum, size_t point);

/** A sine on a bin reads its level. A band that is too narrow for the record is NAN. */
const double *qp_spectrum_levels(const QpSpectrum *spectrum, QpSpectrumKind kind, unsigned channel);

/** The same plus `offset_db`, and if `per_hz` in a bandwidth of 1 Hz. Free it with g_free(). */
double *qp_spectrum_scaled(const QpSpectrum *spectrum, QpSpectrumKind kind, unsigned channel,
                           double offset_db, gboolean per_hz);
