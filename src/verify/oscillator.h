/* One channel of stimulus: the generator, then an amplifier, a clipper, a fader and an offset. */
#pragma once

#include "verify/procedure.h"

typedef struct {
    double hz;
    double level_dbfs; /* may be above full scale; of a line-up signal, the alignment level */
    double degrees;    /* the generator starts only at 0, so a formula makes any other sine */
    double fade_s;     /* how long it takes to rise */
    double offset;     /* added last, in parts of full scale */
    double cut_above;  /* the part of the positive crests that is clipped off */
    double cut_below;

    const char *signal; /* the id of the generator's signal; NULL for a sine */
    double on_s;        /* these are as in QpSignalSettings */
    double period_s;
    double deviation_percent;
    double modulation_hz;
    unsigned bits;
    gboolean inverted;
} QpTone;

typedef struct QpOscillator QpOscillator;

/** A level of -INFINITY is silence. So is a signal that the generator refuses to make. */
QpOscillator *qp_oscillator_new(const QpStream *stream, QpTone tone);
void qp_oscillator_free(QpOscillator *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpOscillator, qp_oscillator_free)

QpTone qp_oscillator_tone(const QpOscillator *self);

/** At most QP_BLOCK_FRAMES at once. */
void qp_oscillator_render(QpOscillator *self, double *samples, size_t n_frames);

/** The first `n_frames` of a tone. Free them with g_free(). */
double *qp_oscillator_record(const QpStream *stream, QpTone tone, size_t n_frames);
