/* The parts that simulated equipment is built from. */
#pragma once

#include "dsp/block.h"

typedef struct QpStageKind QpStageKind;

/** One step of a chain, as the table gives it. */
typedef struct {
    const QpStageKind *kind;
    guint64 channels; /* those that it acts on: a bit for each, from the lowest */
    double db;
} QpStage;

/** A stage at work. */
typedef struct {
    const QpStage *stage;
    unsigned rate_hz;
    double alignment_dbfs;
    void *state; /* zeros at first */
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
