/*
 * A take is what a link plays in one piece: a pair of marks, any number of steps, and another pair.
 * The outer marks show where the take lies in what comes back and how fast it was played. The
 * distances within the pairs are a signature of the steps, so one take is not mistaken for another.
 */
#pragma once

#include <complex.h>

#include "dsp/block.h"

/** What one channel carries in a step. All zeros is digital zero. */
typedef struct {
    double hz[2], gain[2]; /* up to two sines, which rise through zero where the measuring begins */
    const double *table;   /* or a period of any waveform times gain[0], which begins there too */
    size_t n_table;
} QpDrive;

typedef enum {
    QP_STEP_UNDITHERED = 1 << 0,
    QP_STEP_DITHERS_ZERO = 1 << 1, /* channels with no drive carry dither */
    QP_STEP_MAY_CLIP = 1 << 2,     /* clipping is a result, and not a fault */
    QP_STEP_MAY_BE_ROUGH = 1 << 3, /* what comes back need not be a steady, unbroken tone */
    QP_STEP_IS_PERIODIC =
        1 << 4, /* two periods of tables with even bins only: see synchronous_fft.h */
    QP_STEP_MAY_DRIFT = 1 << 5, /* a level that moves is a result, and no reason to wait longer */
} QpStepFlags;

typedef struct {
    double seconds; /* that are measured */
    double more_settling_s;
    unsigned flags; /* QpStepFlags bits */
    QpDrive drives[QP_MAX_CHANNELS];
} QpStep;

typedef struct {
    unsigned rate_hz, n_channels;
    unsigned bits; /* 0 for floats */
    double gain;   /* of everything */
    double mark_gain;
    double settling_s;
} QpTakeFormat;

/** In frames from the take's start. */
typedef struct {
    guint64 first, measured_first, measured_end, end;
} QpStepPlace;

typedef struct {
    QpTakeFormat format;
    const QpStep *steps;
    size_t n_steps;
    guint64 mark_frames[4]; /* where each mark begins */
    guint64 n_frames;
    QpStepPlace places[];
} QpTake;

#define QP_MARK_S 0.08
/** The marks of a pair begin this far apart, in steps that wow of 0.4 % does not confuse. */
#define QP_CLOSEST_PAIR_S 0.085
#define QP_WIDEST_PAIR_S 0.145
#define QP_SIGNATURE_STEP_S 0.003

/** The frames from the first mark to the last. */
static inline double qp_take_n_marked(const QpTake *take)
{
    return (double)(take->mark_frames[3] - take->mark_frames[0]);
}

/** Borrows the steps. Free it with g_free(). */
QpTake *qp_take_new(const QpTakeFormat *format, const QpStep *steps, size_t n_steps);

/** Fills the block from frame `first` on, as far as the take goes. Any thread, in any order. */
void qp_take_render(const QpTake *take, guint64 first, QpBlock *block);

/** The highest that the steps' waveforms can reach, before the format's gain. */
double qp_steps_peak(const QpStep *steps, size_t n_steps, unsigned n_channels);

/** The mark at a time from its start. What is played is the imaginary part. */
double complex qp_mark_at(double time_s);

/** When the mark passes a frequency, from its start. */
double qp_mark_time_s(double hz);

/** How much later a mark seems to begin when it is played `stretch` times as long, in seconds. */
double qp_mark_lag_s(double stretch);
