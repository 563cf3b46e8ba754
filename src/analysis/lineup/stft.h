/* The strongest tone on each channel, every 25 ms, for the last half minute. */
#pragma once

#include <complex.h>
#include <math.h>

#include "analysis/lineup/lineup.h"
#include "dsp/window.h"

enum {
    QP_SLICES_KEPT = 1280,
    QP_MOST_MISSES = 3, /* a click disturbs three slices, and the shortest gap has five */
};

#define QP_SLICE_S 0.025
/* A channel this far below the strongest carries only crosstalk. */
#define QP_MISSING_DB 30.0
#define QP_FAINTEST_TONE_DBFS (-70.0)

/** What 50 ms of one channel held. */
typedef struct {
    float complex phasor; /* at the middle of the slice */
    float level_dbfs;
    float hz;
    gboolean is_tone; /* it stands well clear of every other component */
    gboolean is_pure; /* and further than an instrument's note does of its overtones */
    gboolean is_clipped;
} QpSlice;

/** Others read only the first three members. */
typedef struct {
    unsigned n_channels;
    gint64 count;  /* of slices so far */
    double step_s; /* the exact time between them */
    unsigned rate_hz;
    QpFft *fft;
    QpWindowFunction *window;
    QpBlock *held; /* up to two steps */
    double *powers;
    QpSlice *ring;
} QpStft;

QpStft *qp_stft_new(unsigned rate_hz, unsigned n_channels);
void qp_stft_free(QpStft *stft);

/** Takes samples from `first` on, until a slice is complete. Returns how many it took. */
size_t qp_stft_feed(QpStft *stft, const QpBlock *block, size_t first);

/** Only the last QP_SLICES_KEPT can be had. */
static inline const QpSlice *qp_stft_at(const QpStft *stft, gint64 index, unsigned channel)
{
    return &stft->ring[index % QP_SLICES_KEPT * stft->n_channels + channel];
}

static inline gboolean qp_is_near_hz(double hz, double other_hz)
{
    return fabs(hz - other_hz) < 3 + 0.01 * other_hz;
}

/** Slices from `first` to before `end`; with `chosen`, only those for which it is true. */
typedef struct {
    gint64 first, end;
    const gboolean *chosen; /* from `first` on */
} QpSpan;

/**
 * The mean level, frequency and phase of the tone near `hz` and `level_dbfs`. Slices that a click
 * or a gap has disturbed are left out. With none left, the leg is QP_LEG_NONE.
 */
QpLineupChannel qp_stft_measure(const QpStft *stft, unsigned channel, QpSpan span, double hz,
                                double level_dbfs);
