/*
 * A program that runs after us in the cycle, as in a loop, can be late while we are on time. A
 * server that does not wait for it then hands us its last period again. For the process callback.
 */
#pragma once

#include "dsp/block.h"

enum {
    QP_ECHO_FRAMES = 32 /* bare dither repeats so many by chance once in 20 million periods */
};

/** All zeros at first. */
typedef struct {
    float heads[2][QP_MAX_CHANNELS][QP_ECHO_FRAMES]; /* of the last two periods */
    unsigned last;                                   /* which of them is the later */
    guint64 echoing; /* bit i is set if input i changed, and has repeated itself ever since */
    guint64 lost;    /* or if that began at an xrun */
    guint64 n_xruns;
    gint64 n_after_xrun; /* for so many more frames, the last xrun is recent */
    gint64 n_after_echo;
} QpEchoes;

/**
 * Whether audio was lost before this period: an input began to repeat itself within `n_near`
 * frames of an xrun, or has now stopped. Neither sign is enough alone. A tone may fit the period,
 * and a server that waits reports xruns and loses nothing.
 */
gboolean qp_echoes_show_loss(QpEchoes *echoes, float *const *buffers, unsigned n_inputs,
                             unsigned n_frames, guint64 n_xruns, unsigned n_near);
