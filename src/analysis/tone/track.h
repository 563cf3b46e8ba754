/* A tone's amplitude and phase from moment to moment, and how far its pitch wanders. */
#pragma once

#include <complex.h>

#include "analysis/dropout/detector.h"

/** Each window is this many hops long, so phasors that are this far apart share no sample. */
enum {
    QP_HOPS_PER_WINDOW = 4
};

typedef struct {
    size_t n_hop, n_phasors;
    double complex phasors[]; /* against a steady tone; each window begins a hop after the last */
} QpTrack;

/** A window lasts `window_s`, or longer for a low tone. Free it with g_free(). */
QpTrack *qp_track_new(QpToneCapture tone, double window_s);

/**
 * The r.m.s. deviation of the pitch, as a share of it: wow, flutter and drift together. It is 0
 * for a tone that is steady, or whose phase is moved only by noise, other tones or a clock.
 * Changes that are quicker than the window are left out.
 */
double qp_tone_wander(QpToneCapture tone, double window_s);

/** By how many radians the same tone in `other` leads. The two may wander, if they do so alike. */
double qp_tone_lead(QpToneCapture tone, const double *other, double wander);
