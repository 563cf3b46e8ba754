/* The parts that simulated equipment is built from. */
#pragma once

#include "dsp/block.h"

enum {
    QP_MAX_EQUIPMENT_CHANNELS = 6,
    /* Its random numbers are those of channels from here on, so they are not the generator's. */
    QP_EQUIPMENT_RANDOM = QP_MAX_CHANNELS - QP_MAX_EQUIPMENT_CHANNELS,
};

typedef struct QpStageKind QpStageKind;

/** One step of a chain, as the table gives it. */
typedef struct {
    const QpStageKind *kind;
    guint64 channels; /* those that it acts on: a bit for each, from the lowest */
    double db, hz, percent;
    unsigned bits;
} QpStage;

/** A stage at work. */
typedef struct {
    const QpStage *stage;
    unsigned rate_hz;
    double alignment_dbfs;
    void *state;   /* zeros at first */
    guint64 frame; /* the block's first */
} QpStageRun;

struct QpStageKind {
    size_t state_size;
    /** Works in place. The block has the stage's channels alone. */
    void (*process)(const QpStageRun *run, QpBlock *block);
};

extern const QpStageKind qp_stage_gain; /* of `db` */
extern const QpStageKind qp_stage_invert;
extern const QpStageKind qp_stage_cut;
extern const QpStageKind qp_stage_exchange; /* of two channels */
extern const QpStageKind qp_stage_sum;      /* each channel gets the mean of them all */
extern const QpStageKind qp_stage_limiter;  /* linked; no sample is over `db` above alignment */

/* A full-scale sine gets a second or a third harmonic of `db`. Above half the rate it folds. */
extern const QpStageKind qp_stage_square_law, qp_stage_cube_law;
extern const QpStageKind qp_stage_crosstalk; /* of `db`, each way between two channels */
extern const QpStageKind qp_stage_coupling;  /* a first-order high-pass at `hz` */
extern const QpStageKind qp_stage_droop;     /* of `db` at `hz`; it delays by one frame */
extern const QpStageKind qp_stage_word;      /* dithers to `bits`, and clips at full scale */

/* These add something whose level is `db` in dBFS. */
extern const QpStageKind qp_stage_tone;   /* at `hz` */
extern const QpStageKind qp_stage_hiss;   /* white up to half the rate; each channel has its own */
extern const QpStageKind qp_stage_clicks; /* of 0.1 ms, `hz` times a second */

extern const QpStageKind qp_stage_wobble; /* the speed swings by `percent`, peak, at `hz` */
extern const QpStageKind qp_stage_shift;  /* adds `hz` to every frequency above 400 Hz */
