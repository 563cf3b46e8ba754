/*
 * What the edges of the captured periods show and the server does not say. It runs on the thread
 * that reads the capture ring.
 *
 * A program that runs after us in the cycle, as in a loop, can be late while we are on time. A
 * server that does not wait for it then hands us its last period again. And no server says in which
 * cycle a new connection takes effect.
 */
#pragma once

#include "audio/ring.h"

enum {
    QP_HEAD_FRAMES = 32 /* bare dither repeats so many by chance once in 20 million periods */
};

/** Both ends of one period, on every input. */
typedef struct {
    unsigned n_inputs, n_frames;
    float heads[QP_MAX_CHANNELS][QP_HEAD_FRAMES];
    float tails[QP_MAX_CHANNELS][2];
} QpPeriodEdges;

/** All zeros at first. Each mask has a bit for each input. */
typedef struct {
    float heads[2][QP_MAX_CHANNELS][QP_HEAD_FRAMES]; /* of the last two periods */
    unsigned last;                                   /* which of them is the later */
    guint64 repeating; /* it changed, and has repeated itself ever since */
    guint64 lost;      /* and that began at an xrun */
    guint64 silent;    /* it ended in digital silence */
    gint64 n_after_xrun, n_after_repeat, n_after_connection; /* frames for which each is recent */
} QpPeriods;

/**
 * Takes each period in turn, with the QpRingMarkFlags of its start, and returns those that it
 * finds. What the server tells of may show in the audio `n_near` frames before or after.
 *
 * QP_MARK_DROPOUT: an input began to repeat itself near an xrun, or has now stopped. Neither sign
 * is enough alone: a tone may fit the period, and a server that waits reports xruns and loses
 * nothing. QP_MARK_DISCONTINUITY: soon after news of a connection, an input leaves or enters
 * digital silence at the very start of the period.
 */
unsigned qp_periods_judge(QpPeriods *periods, const QpPeriodEdges *edges, unsigned news,
                          unsigned n_near);
