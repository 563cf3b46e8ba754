/* The parts that simulated equipment is built from. */
#pragma once

#include "dsp/block.h"

enum {
    QP_MAX_EQUIPMENT_CHANNELS = 6,
    QP_WANDER_FRAMES = 32, /* the delay of qp_stage_wander() */
    /* Its random numbers are those of channels from here on, so they are not the generator's. */
    QP_EQUIPMENT_RANDOM = QP_MAX_CHANNELS - QP_MAX_EQUIPMENT_CHANNELS,
};

typedef struct QpStageRun QpStageRun;

/** Works in place. The block has the stage's channels alone. */
typedef void QpStageFunc(QpStageRun *run, QpBlock *block);

/** One step of a chain, as the table gives it. */
typedef struct {
    QpStageFunc *process;
    guint64 channels; /* those that it acts on: a bit for each, from the lowest */
    double db, hz, percent;
    unsigned bits;
} QpStage;

/** A stage at work. */
struct QpStageRun {
    const QpStage *stage;
    unsigned rate_hz;
    double alignment_dbfs;
    void *state;   /* NULL until it asks for some */
    guint64 frame; /* the block's first */
};

/** What the stage keeps from block to block: zeros at first. */
static inline void *qp_stage_state(QpStageRun *run, size_t size)
{
    if (!run->state)
        run->state = g_malloc0(size);
    return run->state;
}

QpStageFunc qp_stage_gain; /* of `db` */
QpStageFunc qp_stage_invert;
QpStageFunc qp_stage_cut;
QpStageFunc qp_stage_exchange; /* of two channels */
QpStageFunc qp_stage_sum;      /* each channel gets the mean of them all */
QpStageFunc qp_stage_limiter;  /* linked; no sample is over `db` above alignment */

/* A full-scale sine gets a second or a third harmonic of `db`. Above half the rate it folds. */
QpStageFunc qp_stage_square_law, qp_stage_cube_law;
QpStageFunc qp_stage_crosstalk; /* of `db`, each way between two channels */
QpStageFunc
    qp_stage_capacitive_crosstalk; /* the same at `hz`, through a capacitance: 6 dB an octave */
QpStageFunc qp_stage_coupling;     /* a first-order high-pass at `hz` */
QpStageFunc qp_stage_droop;        /* of `db` at `hz`; it delays by one frame */
QpStageFunc qp_stage_word;         /* dithers to `bits`, and clips at full scale */

/* These add something whose level is `db` in dBFS. */
QpStageFunc qp_stage_tone;   /* at `hz` */
QpStageFunc qp_stage_hum;    /* at `hz`, with its next four harmonics, the n-th at 1/n */
QpStageFunc qp_stage_offset; /* DC, which starts at twice that and settles with a corner of `hz` */
QpStageFunc qp_stage_rumble; /* noise that falls by 6 dB an octave above `hz` */
QpStageFunc qp_stage_hiss;   /* white up to half the rate; each channel has its own */
QpStageFunc qp_stage_clicks; /* of 0.1 ms, `hz` times a second */

QpStageFunc qp_stage_wobble; /* the speed swings by `percent`, peak, at `hz` */
QpStageFunc qp_stage_wander; /* the same for a clock, up to a few tenths of a ppm */
QpStageFunc qp_stage_shift;  /* adds `hz` to every frequency above 400 Hz */
